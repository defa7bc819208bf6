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
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Report(
      String instance,
      String instanceName,
      String time,
      List<String> windows,
      List<Objective> objectives,
      List<Alert> alerts,
      List<Stuck> stuck,
      @Nullable LoopLag loopLag,
      List<Series> series,
      List<Name> past,
      List<InFlight> inFlight)
      implements OperationResponseBody {}

  /** All instances together. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Fleet(
      String instance,
      String instanceName,
      String time,
      List<String> windows,
      List<Objective> objectives,
      List<Alert> alerts,
      List<Stuck> stuck,
      @Nullable LoopLag loopLag,
      List<Series> series,
      List<Name> past,
      List<PeerStatus> peers)
      implements OperationResponseBody {}

  /** A few series, instance by instance. The note says that further ones match. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Detail(
      String instance,
      String instanceName,
      String time,
      List<String> windows,
      List<Objective> objectives,
      List<Alert> alerts,
      List<Stuck> stuck,
      @Nullable LoopLag loopLag,
      List<SeriesDetail> series,
      List<PeerStatus> peers,
      @Nullable String note)
      implements OperationResponseBody {}

  /** A series with no figures. */
  public record Name(String name, Map<String, String> tags) {}

  /** One objective on one instance. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Objective(
      String id,
      String instanceName,
      boolean firing,
      String since,
      long count,
      long bad,
      String summary,
      @Nullable Name route,
      @Nullable String note) {}

  /** One time that something fired. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Alert(
      String id,
      String instanceName,
      String from,
      @Nullable String until,
      String summary,
      @Nullable Name route) {}

  /** The requests of one series that have been open for long. */
  public record Stuck(
      String name,
      Map<String, String> tags,
      long count,
      long oldestMillis,
      List<String> instanceNames) {}

  /**
   * How long a task waits for the slowest event loop, and the instance whose shortest window has
   * the highest peak.
   */
  public record LoopLag(double now, Map<String, Double> peak, String instanceName) {}

  /** One series on one instance. */
  public record InstanceDetail(
      String instanceName,
      Map<String, Figures> windows,
      long stepMillis,
      List<Point> history,
      List<Slow> slowest,
      List<Slow> failed) {}

  /** One of the slowest requests, or of the latest errors. */
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  public record Slow(
      String at,
      double millis,
      String outcome,
      String url,
      String traceId,
      @Nullable Integer status,
      String exception) {}

  /** One series on each instance that has it. */
  public record SeriesDetail(
      String name, Map<String, String> tags, List<InstanceDetail> instances) {}

  /** The figures at one step, of what was the shortest window then, if that is known. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Point(
      String at,
      @Nullable String window,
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
