package io.github.watermarks.spring.internal.notify;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Change;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What one kind of receiver is sent. */
interface Protocol {

  /**
   * One request.
   *
   * @param covers the changes that have arrived once it has
   */
  record Message(Object json, List<Change> covers) {}

  /** The time after which the alerts that fire have to be sent again, if they do. */
  Optional<Duration> repeatsEvery();

  /** For the changes that wait, the oldest first. They may be none if a repeat is due. */
  Message next(List<Change> waiting, List<Alert> firing);
}
