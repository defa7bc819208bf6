package io.github.watermarks.quickstart;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;

/** Live readings. Each follows a little work, since an idle JVM would show flat lines. */
final class Machine {

  private final OperatingSystemMXBean system =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
  private final Random random = new Random();
  private int readings;

  double heapMegabytes() {
    work();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
  }

  /** NaN where the platform cannot tell. */
  double cpuPercent() {
    work();
    double load = system.getCpuLoad();
    return load < 0 ? Double.NaN : 100 * load;
  }

  /** Makes garbage, and now and then collects it, so that the heap both rises and falls. */
  private void work() {
    if (++readings % 6 == 0) {
      System.gc();
    }
    Arrays.sort(random.doubles(random.nextInt(600_000)).toArray());
  }
}
