package io.github.watermarks.dashboard;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** The {@code dashboard.*} properties, which application.properties sets and explains. */
@ConfigurationProperties("dashboard")
record Settings(
    Duration window,
    Duration heartbeat,
    DataSize maxBody,
    int maxNameLength,
    int maxSeries,
    int maxValues) {}
