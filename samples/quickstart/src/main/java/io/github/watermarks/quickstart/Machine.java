package io.github.watermarks.quickstart;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.Random;
import java.util.function.DoubleSupplier;

/** Live readings. Each follows a little work, since an idle JVM would show flat lines. */
final class Machine {

  static final int BURST_PARTS = 5;

  private final OperatingSystemMXBean system =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
  private final Random random = new Random();
  private int readings;

  double heapMegabytes() {
    work();
    return heapUsed();
  }

  /** Takes some memory now, and gives a part of it back before each reading of the heap. */
  DoubleSupplier burst() {
    Queue<byte[]> parts = new ArrayDeque<>();
    while (parts.size() < BURST_PARTS) {
      parts.add(new byte[8_000_000]);
    }
    return () -> {
      parts.remove();
      System.gc();
      return heapUsed();
    };
  }

  /** NaN where the platform cannot tell. */
  double cpuPercent() {
    work();
    double load = system.getCpuLoad();
    return load < 0 ? Double.NaN : 100 * load;
  }

  private static double heapUsed() {
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }

  /** Makes garbage, and now and then collects it, so that the heap both rises and falls. */
  private void work() {
    if (++readings % 6 == 0) {
      System.gc();
    }
    Arrays.sort(random.doubles(random.nextInt(600_000)).toArray());
  }
}
