package io.github.watermarks.spring.internal.alert;

/** A bean that hears each time that an alert fires or clears, on one of the starter's threads. */
@FunctionalInterface
public interface AlertListener {

  void onChange(Change change);
}
