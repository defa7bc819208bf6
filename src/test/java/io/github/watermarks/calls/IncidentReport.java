package io.github.watermarks.calls;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.File;
import java.io.IOException;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jfree.chart.ChartFactory;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogarithmicAxis;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.Layer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Prints the table of docs/calls.md, and draws its plot. */
public final class IncidentReport {

  private static final int START = 60;
  private static final int END = 180;

  private IncidentReport() {}

  public static void main(String[] args) throws IOException {
    for (Incident incident : Incident.values()) {
      System.out.println(
          Stream.of(Traffic.Guard.values())
              .map(guard -> cell(new Traffic(incident, guard).incident()))
              .collect(Collectors.joining(" | ", "| " + incident + " | ", " |")));
    }
    plot();
  }

  private static String cell(Traffic.Run run) {
    String latency =
        run.millis.isEmpty()
            ? ""
            : String.format(
                Locale.ROOT, "%,.0f / %,.0f ms, ", run.quantile(0.5), run.quantile(0.99));
    return String.format(
        Locale.ROOT,
        "%.2f%% failed, %s%,d open, +%.0f%%",
        100 * run.failed(),
        latency,
        run.mostOpen,
        100 * run.extraAttempts());
  }

  private static void plot() throws IOException {
    Traffic traffic = new Traffic(Incident.TAKES_A_SECOND, Traffic.Guard.ADAPTIVE);
    XYSeries timeouts = new XYSeries("timeout");
    XYSeries delays = new XYSeries("hedge's delay");
    for (int second = 0; second < 280; second++) {
      traffic.run(1, second >= START && second < END);
      timeouts.add(second + 1, traffic.timeout.timeout().toNanos() / 1e6);
      delays.add(second + 1, traffic.hedge.delay().orElseThrow().toNanos() / 1e6);
    }
    XYSeriesCollection lines = new XYSeriesCollection(timeouts);
    lines.addSeries(delays);
    JFreeChart chart =
        ChartFactory.createXYLineChart(
            null, "seconds; in the shaded part, each answer takes a second", null, lines);
    XYPlot plot = chart.getXYPlot();
    LogarithmicAxis millis = new LogarithmicAxis("milliseconds");
    millis.setRange(10, 5000);
    plot.setRangeAxis(millis);
    plot.setBackgroundPaint(Color.WHITE);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    plot.addDomainMarker(new IntervalMarker(START, END, new Color(0xfdeceb)), Layer.BACKGROUND);
    plot.getRenderer().setSeriesPaint(0, new Color(0x1565c0));
    plot.getRenderer().setSeriesPaint(1, new Color(0xd9590b));
    plot.getRenderer().setSeriesStroke(0, new BasicStroke(2));
    plot.getRenderer().setSeriesStroke(1, new BasicStroke(2));
    ChartUtils.saveChartAsPNG(new File("docs/incident-timeout.png"), chart, 820, 340);
  }
}
