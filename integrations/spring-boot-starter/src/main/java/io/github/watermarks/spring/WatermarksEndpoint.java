package io.github.watermarks.spring;

import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;

/** {@code /actuator/watermarks}. Actuator runs these methods where they may block. */
@Endpoint(id = "watermarks")
final class WatermarksEndpoint {

  static final String FOR_PEERS = "peer";

  private final UUID instance = UUID.randomUUID();
  private final WatermarksProperties properties;
  private final Latencies latencies;
  private final SeriesWindows series;
  private final FleetSurvey fleet;
  private final ReportJson json;

  WatermarksEndpoint(
      WatermarksProperties properties,
      Latencies latencies,
      SeriesWindows series,
      FleetPeers peers) {
    this.properties = properties;
    this.latencies = latencies;
    this.series = series;
    this.fleet = new FleetSurvey(this::ownReply, peers, properties.fleet());
    this.json = new ReportJson(properties.quantiles());
  }

  @ReadOperation
  public Map<String, Object> report() {
    return OperationResponseBody.of(
        json.ofInstance(instance, latencies.series(), latencies.inFlight()));
  }

  /** {@code /fleet}. Null is a 404. */
  @ReadOperation
  public @Nullable Map<String, Object> fleet(@Selector String scope) {
    return scope.equals("fleet")
        ? OperationResponseBody.of(
            json.ofFleet(instance, fleet.survey().blockOptional().orElseThrow()))
        : null;
  }

  /** {@code /peer/1}. The version is in the path, so that a later release can serve several. */
  @ReadOperation(produces = "application/octet-stream")
  public byte @Nullable [] forPeer(@Selector String scope, @Selector String version) {
    return scope.equals(FOR_PEERS) && version.equals("" + Frame.VERSION)
        ? ownReply().toBytes()
        : null;
  }

  private PeerReply ownReply() {
    return new PeerReply(instance, properties.windows(), series.read());
  }
}
