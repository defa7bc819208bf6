package io.github.watermarks.spring.internal.slowest;

import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.support.Frame;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The slowest requests of some time, the slowest first, and its latest errors, the latest first.
 */
public record Examples(List<SlowRequest> slowest, List<FailedRequest> failed) {

  public static final Examples NONE = new Examples(List.of(), List.of());

  private static final Comparator<SlowRequest> SLOWEST_FIRST =
      Comparator.comparingDouble(SlowRequest::millis).reversed();
  private static final Comparator<FailedRequest> LATEST_FIRST =
      Comparator.comparingLong(failure -> -failure.request().at());

  public Examples join(Examples newer, int most) {
    return new Examples(
        first(most, SLOWEST_FIRST, newer.slowest, slowest),
        first(most, LATEST_FIRST, newer.failed, failed));
  }

  /** For those that were stored or sent, maybe under other rules. */
  public Examples shownBy(ShownUrls urls, SeriesId series) {
    UnaryOperator<SlowRequest> shown = request -> request.withUrl(urls.of(series, request::url));
    return new Examples(
        slowest.stream().map(shown).toList(),
        failed.stream()
            .map(
                each ->
                    new FailedRequest(shown.apply(each.request()), each.status(), each.exception()))
            .toList());
  }

  void write(DataOutputStream out) throws IOException {
    Frame.writeEach(out, slowest, SlowRequest::write);
    Frame.writeEach(out, failed, FailedRequest::write);
  }

  static Examples read(ByteBuffer in) {
    return new Examples(
        Frame.readEach(in, SlowRequest::read), Frame.readEach(in, FailedRequest::read));
  }

  private static <T> List<T> first(int most, Comparator<T> order, List<T> some, List<T> others) {
    return Stream.concat(some.stream(), others.stream()).sorted(order).limit(most).toList();
  }
}
