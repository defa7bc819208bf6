package io.github.watermarks.spring.internal.endpoint;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.github.watermarks.spring.internal.fleet.PeerStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The endpoint's answers. Latencies are in milliseconds, and instants in ISO 8601. */
public final class Json {
  private Json() {}

  /** This instance. */
  public record Report(
      String instance,
      String instanceName,
      String time,
      List<Objective> objectives,
      List<Series> series,
      List<InFlight> inFlight)
      implements OperationResponseBody {}

  /** All instances together. */
  public record Fleet(
      String instance,
      String instanceName,
      String time,
      List<Objective> objectives,
      List<Series> series,
      List<PeerStatus> peers)
      implements OperationResponseBody {}

  /** A few series, instance by instance. The note says that further ones match. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Detail(
      String instance,
      String instanceName,
      String time,
      List<Objective> objectives,
      List<SeriesDetail> series,
      List<PeerStatus> peers,
      @Nullable String note)
      implements OperationResponseBody {}

  /** One objective on one instance. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Objective(
      String id,
      String instanceName,
      boolean firing,
      String since,
      long count,
      long bad,
      @Nullable String note) {}

  /** One series on each instance that has it. */
  public record SeriesDetail(
      String name, Map<String, String> tags, List<InstanceDetail> instances) {}

  /** One series on one instance. */
  public record InstanceDetail(
      String instanceName,
      Map<String, Figures> windows,
      long stepMillis,
      List<Point> history,
      List<Slow> slowest) {}

  /** The shortest window's figures at one step. */
  public record Point(
      String at,
      long count,
      long errors,
      long cancelled,
      float max,
      @JsonIgnore Map<String, Float> quantiles) {
    @JsonAnyGetter
    public Map<String, Float> percentiles() {
      return quantiles;
    }
  }

  /** One of the slowest requests. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Slow(String at, double millis, String outcome, String url, String traceId) {}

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
