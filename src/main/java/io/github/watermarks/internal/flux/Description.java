package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.scheduler.Timing;
import java.util.List;

/**
 * What a transformer runs, and how.
 *
 * @param name for people
 * @param method the way to run the terms, as a snapshot has it for ever
 */
public record Description(
    String name, String method, List<? extends Term<?>> terms, Timing timing) {}
