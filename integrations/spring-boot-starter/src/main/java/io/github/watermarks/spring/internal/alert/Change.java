package io.github.watermarks.spring.internal.alert;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;

/**
 * An alert has fired or cleared.
 *
 * @param reason how things stood at that moment
 */
public record Change(Alert alert, Reason reason) {

  public Instant at() {
    return Instant.ofEpochMilli(Objects.requireNonNullElse(alert.until(), alert.from()));
  }

  /** As in "orders is firing on shop-2. GET /orders/{id}: 410 of…". */
  public String inWords() {
    return alert.id()
        + (alert.isFiring() ? " is firing on " : " has cleared on ")
        + alert.instanceName()
        + ". "
        + reason.summary();
  }

  public void write(DataOutputStream out) throws IOException {
    alert.write(out);
    reason.write(out);
  }

  public static Change read(ByteBuffer in) {
    return new Change(Alert.read(in), Reason.read(in));
  }
}
