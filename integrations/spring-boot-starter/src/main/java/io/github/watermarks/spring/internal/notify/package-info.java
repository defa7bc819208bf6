/** Sends the changes of alerts to a webhook and to Alertmanagers. */
@NullMarked
package io.github.watermarks.spring.internal.notify;

import org.jspecify.annotations.NullMarked;
