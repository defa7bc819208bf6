package io.github.watermarks.spring.internal.endpoint;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import io.github.watermarks.spring.internal.fleet.PeerStatus;
import java.util.List;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The endpoint's answers. Latencies are in milliseconds, and instants in ISO 8601. */
public final class Json {
  private Json() {}

  /** This instance. */
  public record Report(
      String instance,
      String instanceName,
      String time,
      List<Series> series,
      List<InFlight> inFlight)
      implements OperationResponseBody {}

  /** All instances together. */
  public record Fleet(
      String instance,
      String instanceName,
      String time,
      List<Series> series,
      List<PeerStatus> peers)
      implements OperationResponseBody {}

  /** One series, with its windows by their labels. */
  public record Series(String name, Map<String, String> tags, Map<String, Figures> windows) {}

  /** One window of a series. */
  public record Figures(
      long count,
      double perSecond,
      long errors,
      long cancelled,
      double mean,
      double max,
      @JsonIgnore Map<String, Double> quantiles) {
    @JsonAnyGetter
    public Map<String, Double> percentiles() {
      return quantiles;
    }
  }

  /** The observations of one name that are under way. */
  public record InFlight(String name, int now, Map<String, Integer> peak) {}
}
