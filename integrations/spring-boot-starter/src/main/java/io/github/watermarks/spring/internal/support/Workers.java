package io.github.watermarks.spring.internal.support;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Threads of the starter's own, which may block and which end when they are idle. Reactor's shared
 * pool is the application's: in an incident it may be full, and callers must not fill it.
 */
public final class Workers {
  private Workers() {}

  public static Scheduler start(String job, int threads) {
    CustomizableThreadFactory factory = new CustomizableThreadFactory("watermarks-" + job + "-");
    factory.setDaemon(true);
    var pool =
        new ThreadPoolExecutor(
            threads, threads, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), factory);
    pool.allowCoreThreadTimeOut(true);
    return Schedulers.fromExecutorService(pool, job);
  }
}
