package io.github.watermarks.spring.internal.metrics;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The gauges.
 *
 * @param enabled Whether each series and objective has gauges, which appear and vanish with it.
 */
@ConfigurationProperties("watermarks.gauges")
record GaugeProperties(@DefaultValue("false") boolean enabled) {}
