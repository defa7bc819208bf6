package io.github.watermarks.spring;

import io.github.watermarks.spring.internal.alert.Change;
import java.time.Instant;
import org.springframework.context.ApplicationEvent;

/**
 * An objective of this instance, or its alert {@code peer-down}, has fired or cleared. It is
 * published on the starter's own thread, so a listener with slow work should hand that on.
 *
 * @since 0.4.0
 */
public final class ObjectiveEvent extends ApplicationEvent {
  private static final long serialVersionUID = 1;

  /** The objective's key in the properties. */
  private final String id;

  /** Where it changed. */
  private final String instanceName;

  /** Whether it has fired, or else cleared. */
  private final boolean firing;

  /** When it changed. */
  private final Instant since;

  /** The requests in its window. */
  private final long count;

  /** The bad ones among those. */
  private final long bad;

  /** How it stands, in words. */
  private final String summary;

  ObjectiveEvent(Change change) {
    super(change.alert().id());
    this.id = change.alert().id();
    this.instanceName = change.alert().instanceName();
    this.firing = change.alert().isFiring();
    this.since = change.at();
    this.count = change.reason().count();
    this.bad = change.reason().bad();
    this.summary = change.reason().summary();
  }

  /**
   * Names the objective.
   *
   * @return its id, as in the properties
   */
  public String id() {
    return id;
  }

  /**
   * Names this instance.
   *
   * @return its {@code instance-name}
   */
  public String instanceName() {
    return instanceName;
  }

  /**
   * Tells which way it has changed.
   *
   * @return true if it has fired, and false if it has cleared
   */
  public boolean firing() {
    return firing;
  }

  /**
   * Tells when it changed.
   *
   * @return the wall clock's time
   */
  public Instant since() {
    return since;
  }

  /**
   * Counts the requests in the objective's window.
   *
   * @return how many there were; maybe 0, if it has fired for silence
   */
  public long count() {
    return count;
  }

  /**
   * Counts the bad ones among those.
   *
   * @return how many were errors, or took too long
   */
  public long bad() {
    return bad;
  }

  /**
   * Says how it stands, with the route and the threshold.
   *
   * @return such as "GET /orders/{id}: 410 of 6,000 requests failed or took over 300 ms, and 1%
   *     may"
   * @since 0.5.0
   */
  public String summary() {
    return summary;
  }

  @Override
  public String toString() {
    return id + (firing ? " is firing on " : " has cleared on ") + instanceName + ". " + summary;
  }
}
