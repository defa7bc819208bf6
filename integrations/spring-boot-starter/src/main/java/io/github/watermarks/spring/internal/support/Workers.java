package io.github.watermarks.spring.internal.support;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Threads of the starter's own, which may block and which end when they are idle. Reactor's shared
 * pool is the application's: in an incident it may be full, and callers must not fill it. {@code
 * Schedulers.setFactory} also drops its timers.
 */
public final class Workers {
  private Workers() {}

  public static Scheduler start(String job, int threads) {
    var pool = new ScheduledThreadPoolExecutor(threads, threads(job));
    pool.setKeepAliveTime(1, TimeUnit.MINUTES);
    pool.allowCoreThreadTimeOut(true);
    pool.setRemoveOnCancelPolicy(true);
    return Schedulers.fromExecutorService(pool, job);
  }

  public static ThreadFactory threads(String job) {
    CustomizableThreadFactory factory = new CustomizableThreadFactory("watermarks-" + job + "-");
    factory.setDaemon(true);
    return factory;
  }
}
