package io.github.watermarks.spring.internal.support;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;

/**
 * Where the application is in its life. Nothing is judged before its listeners are there, or once
 * it is closing.
 */
public final class Readiness implements ApplicationListener<ApplicationEvent> {

  private final ApplicationContext context;
  private final Time time;
  private volatile boolean isRunning;
  private volatile @Nullable Long readyAt;

  Readiness(ApplicationContext context, Time time) {
    this.context = context;
    this.time = time;
  }

  public boolean isRunning() {
    return isRunning;
  }

  /** The nanoseconds for which it has been ready, which is after its runners. */
  public long readyFor() {
    Long since = readyAt;
    return since == null || !isRunning ? 0 : time.nanos() - since;
  }

  /**
   * The events of a child, such as the management port's, come here too. Only a SpringApplication
   * says that it is ready.
   */
  @Override
  public void onApplicationEvent(ApplicationEvent event) {
    if (event instanceof ContextRefreshedEvent && context.equals(event.getSource())) {
      isRunning = true;
      readyAt =
          context.getBeanNamesForType(ApplicationArguments.class, false, false).length == 0
              ? time.nanos()
              : null;
    } else if (event instanceof ApplicationReadyEvent ready
        && context.equals(ready.getApplicationContext())) {
      readyAt = time.nanos();
    } else if (event instanceof ContextClosedEvent && context.equals(event.getSource())) {
      isRunning = false;
    }
  }
}
