package io.github.watermarks.spring.internal.state;

import io.github.watermarks.spring.internal.support.Settings;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Where the figures are kept between runs.
 *
 * @param directory Directory for the figures and each Restorable bean. Without one, nothing is
 *     saved.
 * @param saveEvery Time between saves, with a unit. That is the most that a crash can lose.
 */
@ConfigurationProperties("watermarks.state")
record StateProperties(@DefaultValue("") String directory, @DefaultValue("10s") String saveEvery) {
  Duration interval() {
    return Settings.duration(saveEvery, 1, "state.save-every");
  }
}
