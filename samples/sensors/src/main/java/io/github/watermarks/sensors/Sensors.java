package io.github.watermarks.sensors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;

/**
 * Runs the demo, or with {@code -Dfile=readings.csv} tries the alarm on that. {@code -Dabove} and
 * {@code -Dclear} set its limits.
 */
public final class Sensors {
  private Sensors() {}

  public static void main(String[] args) throws IOException {
    String file = System.getProperty("file");
    if (file == null) {
      Demo.run(1, System.out);
      return;
    }
    try {
      String above = System.getProperty("above");
      double limit = above == null ? 80 : Cells.number(above, true);
      double clearAt =
          Cells.number(System.getProperty("clear", above == null ? "75" : above), true);
      // Keys come as they were in the file, whatever the locale.
      PrintStream out = new PrintStream(System.out, true, UTF_8);
      Report.print(ReadingsFile.read(Path.of(file)), limit, clearAt, out);
    } catch (IllegalArgumentException fault) {
      System.err.println("Cannot try the alarm on " + file + ": " + fault.getMessage());
      System.exit(1);
    }
  }
}
