package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.FleetProperties;
import io.github.watermarks.spring.internal.fleet.FleetSurvey;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.Peers;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.support.Frame;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;

/** {@code /actuator/watermarks}. Actuator runs these methods where they may block. */
@Endpoint(id = "watermarks")
public final class WatermarksEndpoint {

  private final UUID instance = UUID.randomUUID();
  private final LatencyProperties properties;
  private final InFlightWindows inFlight;
  private final SeriesWindows series;
  private final FleetSurvey fleet;
  private final ReportJson json;

  public WatermarksEndpoint(
      LatencyProperties properties,
      InFlightWindows inFlight,
      SeriesWindows series,
      Peers peers,
      FleetProperties settings) {
    this.properties = properties;
    this.inFlight = inFlight;
    this.series = series;
    this.fleet = new FleetSurvey(this::ownReply, peers, settings);
    this.json = new ReportJson(properties.quantiles());
  }

  @ReadOperation
  public Map<String, Object> report() {
    return OperationResponseBody.of(json.ofInstance(instance, series.read(), inFlight.read()));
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
    return scope.equals(PeerReply.PATH) && version.equals("" + Frame.VERSION)
        ? ownReply().toBytes()
        : null;
  }

  private PeerReply ownReply() {
    return new PeerReply(instance, properties.spans(), series.read());
  }
}
