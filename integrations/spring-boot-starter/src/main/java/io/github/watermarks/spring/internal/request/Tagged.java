package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.series.SeriesId;

/**
 * What the tags of an observation say.
 *
 * @param id its series, whatever the limit
 * @param status 0 if it has none
 * @param word what they call the outcome
 * @param isProbe whether it asks one of Actuator's endpoints here
 */
public record Tagged(SeriesId id, int status, String word, boolean isProbe) {}
