package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.slowest.ShownUrls;
import java.util.HashMap;
import java.util.Map;

/**
 * Holds a peer's reply to this instance's rules for secrets, since the peer may run an earlier
 * release.
 */
record ShownReplies(SeriesNames names, ShownUrls urls) {

  PeerReply apply(PeerReply reply) {
    SeriesTable table = new SeriesTable();
    reply
        .series()
        .rows()
        .forEach(
            (sent, windows) ->
                names
                    .of(sent)
                    .ifPresent(
                        id -> windows.forEach((span, figures) -> table.add(id, span, figures))));
    Map<SeriesId, PeerReply.Details> details = new HashMap<>();
    reply
        .details()
        .forEach(
            (sent, own) ->
                names
                    .of(sent)
                    .ifPresent(
                        id ->
                            details.putIfAbsent(
                                id,
                                new PeerReply.Details(
                                    own.history(), own.examples().shownBy(urls, id)))));
    return new PeerReply(
        reply.instance(),
        reply.name(),
        reply.windows(),
        table,
        reply.health(),
        reply.names().stream().flatMap(sent -> names.of(sent).stream()).toList(),
        details);
  }
}
