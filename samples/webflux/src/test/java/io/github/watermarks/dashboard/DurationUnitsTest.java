package io.github.watermarks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.mock.env.MockEnvironment;

@ExtendWith(OutputCaptureExtension.class)
class DurationUnitsTest {

  @Test
  void aShortWindowWithNoUnitIsRefusedAndOtherSettingsAreWarnedOf(CapturedOutput log) {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> new DurationUnits(new MockEnvironment().withProperty("dashboard.window", "10")))
        .withMessageContaining("write 10s or 10ms");

    new DurationUnits(
        new MockEnvironment()
            .withProperty("dashboard.window", "60000")
            .withProperty("dashboard.heartbeat", "5s"));

    assertThat(log.getAll()).containsOnlyOnce("has no unit").contains("60000 milliseconds");
  }
}
