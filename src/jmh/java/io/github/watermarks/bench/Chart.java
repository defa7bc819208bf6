package io.github.watermarks.bench;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import org.jfree.chart.ChartFactory;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogarithmicAxis;
import org.jfree.chart.labels.StandardCategoryItemLabelGenerator;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.data.category.DefaultCategoryDataset;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;

/** Draws each of our figures beside its peer's. */
final class Chart {

  /** A label, our benchmark, and a pattern for the peer's, of which the fastest counts. */
  private static final String[][] PAIRS = {
    {"max / ArrayDeque", "countMode", "dequeOf.*"},
    {"max / buffer(n, 1)", "countMode", "buffer"},
    {"summary / commons-math", "movingSummary", "commonsMathSummary"},
    {"median / commons-math", "movingQuantile", "commonsMathPercentile"},
    {"store max / Micrometer", "storeMax", "storeMaxMicrometer"},
    {"store percentiles / Micrometer", "storeLatency", "storeLatencyMicrometer"}
  };

  private static final Map<String, String> SHOWN =
      Map.of("input", "RANDOM", "n", "1000", "polluted", "false");

  private Chart() {}

  static void write(Collection<RunResult> results, Path file) throws IOException {
    DefaultCategoryDataset data = new DefaultCategoryDataset();
    for (String[] pair : PAIRS) {
      data.addValue(nanos(results, pair[1]), "Reactor Watermarks", pair[0]);
      data.addValue(nanos(results, pair[2]), "peer", pair[0]);
    }
    JFreeChart chart =
        ChartFactory.createBarChart(
            "Random input, one thread",
            null,
            null,
            data,
            PlotOrientation.HORIZONTAL,
            true,
            false,
            false);
    CategoryPlot plot = chart.getCategoryPlot();
    LogarithmicAxis axis =
        new LogarithmicAxis("nanoseconds an element (log scale; shorter is faster)");
    axis.setRange(1, 45_000);
    plot.setRangeAxis(axis);
    plot.setBackgroundPaint(Color.WHITE);
    plot.getDomainAxis().setMaximumCategoryLabelWidthRatio(0.4f);
    BarRenderer bars = (BarRenderer) plot.getRenderer();
    bars.setBarPainter(new StandardBarPainter());
    bars.setBase(1);
    bars.setItemMargin(0);
    bars.setSeriesPaint(0, new Color(0x1565c0));
    bars.setSeriesPaint(1, new Color(0xb0b7bf));
    bars.setDefaultItemLabelGenerator(
        new StandardCategoryItemLabelGenerator(
            "{2}", NumberFormat.getIntegerInstance(Locale.ROOT)));
    bars.setDefaultItemLabelsVisible(true);
    ChartUtils.saveChartAsPNG(file.toFile(), chart, 820, 440);
  }

  private static double nanos(Collection<RunResult> results, String methods) {
    return results.stream()
        .filter(
            run ->
                run.getParams().getBenchmark().matches(".*\\." + methods)
                    && isShown(run.getParams()))
        .mapToDouble(run -> run.getPrimaryResult().getScore())
        .min()
        .orElseThrow();
  }

  private static boolean isShown(BenchmarkParams run) {
    return run.getThreads() == 1
        && run.getParamsKeys().stream().allMatch(key -> run.getParam(key).equals(SHOWN.get(key)));
  }
}
