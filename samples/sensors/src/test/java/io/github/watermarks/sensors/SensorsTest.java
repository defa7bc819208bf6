package io.github.watermarks.sensors;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SensorsTest {
  private static final List<Reading> TWO =
      List.of(
          new Reading("kühl", Instant.parse("2026-12-25T09:14:00Z"), 81.5),
          new Reading("b", Instant.parse("2026-12-25T09:15:00Z"), -3));

  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(printed, true, UTF_8);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(longs = {2, 3})
  void theDemoHoldsForOtherFleets(long seed) throws IOException {
    Demo.run(seed, out);

    assertThat(printed.toString(UTF_8))
        .containsSubsequence(
            "fired 33 times", "sensor-0 fires", "is down", "sensor-0 clears", "the same events");
  }

  @Test
  void aFileInAnyOrderGivesTheEventsOfItsTimes() throws IOException {
    Instant start = Instant.parse("2026-12-25T09:00:00Z");
    String newestFirst =
        IntStream.iterate(19, minute -> minute >= 0, minute -> minute - 1)
            .mapToObj(
                minute ->
                    "oven\u001b,"
                        + start.plusSeconds(60L * minute)
                        + ","
                        + (minute / 5 == 1 ? 90 : 60))
            .collect(Collectors.joining("\n"));

    Report.print(read(newestFirst), 80, 75, out);

    assertThat(printed.toString(UTF_8).lines())
        .containsExactly(
            "2026-12-25T09:07:00Z  oven? fires, with a mean of 90.0",
            "2026-12-25T09:10:00Z  oven? clears, with a mean of 60.0",
            "Firings above 80.0: 1. Readings: 20. Keys: 1.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "key,time,value\nkühl,2026-12-25T09:14:00Z,81.5\nb,2026-12-25T09:15:00Z,-3\n",
        "kühl,1798190040,81.5\nb,1798190100000,-3",
        "\ufeffsep=;\r\nReadings;;\r\n;;\r\nSensor;When;°C\r\nkühl;2026-12-25 09:14;81,5\r\n;;\r\nb;2026/12/25 9:15:00;-3,00\r\n",
        "\tValue\tNote\tKEY\tTime\n\t8.15E+01\t\"a\nb\"\t kühl \t2026-12-25 10:14:00.000+01:00\n\t\t\tb\t2026-12-25\n\t-3\t\tb\t2026-12-25T09:15Z"
      })
  void aFileAsSpreadsheetsSaveItGivesTheSameReadings(String text) throws IOException {
    assertThat(read(text)).isEqualTo(TWO);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a,01/02/2026 09:14,1     | line 3: "01/02/2026 09:14" is no time
      a,46381.38,1             | line 3: "46381.38" is no time
      a,2026-02-30 09:14,1     | line 3: "2026-02-30 09:14" is no time
      a,2026-12-25,81,5        | line 3: it has more cells than the 3
      a,2026-12-25,"1,234"     | line 3: "1,234" may have a decimal mark
      a,2026-12-25,81 °C       | line 3: "81 °C" is no number
      ,2026-12-25,1            | line 3: its key is empty
      a,2026-12-25,"1          | line 3
      """)
  void whatIsWrongOrAmbiguousIsNamedWithItsLine(String row, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read("key,time,value\n\n" + row + "\n"))
        .withMessageContaining(message);
  }

  @Test
  void anotherEncodingIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("wide.csv"), "key,time,value\n", UTF_16);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> ReadingsFile.read(file))
        .withMessageContaining("line 1: it is not UTF-8");
  }

  private List<Reading> read(String text) throws IOException {
    return ReadingsFile.read(Files.writeString(folder.resolve("readings.csv"), text));
  }
}
