package io.github.watermarks.bench;

import com.datadoghq.sketch.ddsketch.DDSketch;
import com.datadoghq.sketch.ddsketch.DDSketches;
import io.github.watermarks.Distribution;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.HdrHistogram.DoubleHistogram;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jol.info.GraphLayout;

/** Adding to a distribution and merging two, at 1%, beside DDSketch and HdrHistogram. */
@State(Scope.Thread)
public class DistributionBenchmark {

  private static final int VALUES = 1 << 16;

  private final double[] values =
      Arrays.stream(Latencies.generate(VALUES)).mapToDouble(x -> x).toArray();
  private final Distribution ours = add();
  private final DDSketch sketch = addDdSketch();
  private final DoubleHistogram hdr = addHdr();

  @Benchmark
  @OperationsPerInvocation(VALUES)
  public Distribution add() {
    return Distribution.of(0.01, values);
  }

  @Benchmark
  @OperationsPerInvocation(VALUES)
  public DDSketch addDdSketch() {
    DDSketch filled = DDSketches.unboundedDense(0.01);
    for (double value : values) {
      filled.accept(value);
    }
    return filled;
  }

  @Benchmark
  @OperationsPerInvocation(VALUES)
  public DoubleHistogram addHdr() {
    DoubleHistogram filled = new DoubleHistogram(2);
    for (double value : values) {
      filled.recordValue(value);
    }
    return filled;
  }

  /** Each merge gives a new object, as ours has to. */
  @Benchmark
  public Distribution merge() {
    return ours.merge(ours);
  }

  @Benchmark
  public DDSketch mergeDdSketch() {
    DDSketch both = sketch.copy();
    both.mergeWith(sketch);
    return both;
  }

  @Benchmark
  public DoubleHistogram mergeHdr() {
    DoubleHistogram both = hdr.copy();
    both.add(hdr);
    return both;
  }

  static String tables() {
    DistributionBenchmark filled = new DistributionBenchmark();
    ByteBuffer encoded = ByteBuffer.allocate(filled.hdr.getNeededByteBufferCapacity());
    return new Table(
            "A distribution of 65,536 latencies",
            List.of("", "bytes to send", "bytes of heap", "worst error, in 0.01%"))
        .row(
            "ours, " + filled.ours.buckets().size() + " buckets",
            filled.ours.toBytes().length,
            heap(filled.ours),
            filled.error(filled.ours::quantile))
        .row(
            "DDSketch",
            filled.sketch.serializedSize(),
            heap(filled.sketch),
            filled.error(filled.sketch::getValueAtQuantile))
        .row(
            "HdrHistogram, compressed",
            filled.hdr.encodeIntoCompressedByteBuffer(encoded),
            heap(filled.hdr),
            filled.error(q -> filled.hdr.getValueAtPercentile(100 * q)))
        .toString();
  }

  private static double heap(Object root) {
    return (double) GraphLayout.parseInstance(root).totalSize();
  }

  /** Over each whole percentile from 1 to 99. */
  private double error(DoubleUnaryOperator quantile) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return IntStream.range(1, 100)
        .mapToDouble(
            p ->
                10_000
                    * Math.abs(
                        quantile.applyAsDouble(p / 100.0) / sorted[p * (VALUES - 1) / 100] - 1))
        .max()
        .orElseThrow();
  }
}
