import org.jspecify.annotations.NullMarked;

/** Exact rolling highs, lows and summaries for Project Reactor. */
@NullMarked
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // Reactor's own jars
module io.github.watermarks {
  requires static com.google.errorprone.annotations;
  requires transitive org.jspecify;
  requires transitive org.reactivestreams;
  requires transitive reactor.core;

  exports io.github.watermarks;
  exports io.github.watermarks.calls;
}
