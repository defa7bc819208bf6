package io.github.watermarks.bench;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.Locale;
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

/** Draws each of our figures beside its peer's. */
final class Chart {

  private Chart() {}

  static void write(Scores scores, Path file) throws IOException {
    DefaultCategoryDataset data = new DefaultCategoryDataset();
    add(data, "max / ArrayDeque", scores.nanos("countMode"), scores.deque());
    add(data, "max / buffer(n, 1)", scores.nanos("countMode"), scores.nanos("buffer"));
    add(
        data,
        "summary / commons-math",
        scores.nanos("movingSummary"),
        scores.nanos("commonsMathSummary"));
    add(
        data,
        "median / commons-math",
        scores.nanos("movingQuantile"),
        scores.nanos("commonsMathPercentile"));
    add(
        data,
        "timed store / Micrometer",
        scores.nanos("storeTimed"),
        scores.nanos("storeMicrometer"));
    JFreeChart chart =
        ChartFactory.createBarChart(
            "Random input, n = 1,000",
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
    ChartUtils.saveChartAsPNG(file.toFile(), chart, 820, 400);
  }

  private static void add(DefaultCategoryDataset data, String label, double ours, double peer) {
    data.addValue(ours, "Reactor Watermarks", label);
    data.addValue(peer, "peer", label);
  }
}
