package io.github.watermarks.spring.internal.fleet;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;

/** Where the other instances are, and what to send them. Both may block. */
public record Peers(Callable<List<URI>> urls, Function<URI, Map<String, String>> headers) {}
