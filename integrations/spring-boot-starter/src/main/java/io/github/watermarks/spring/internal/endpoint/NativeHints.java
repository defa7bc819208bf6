package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.series.MeterFilters;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** What a native image needs and cannot find by itself. */
public final class NativeHints implements RuntimeHintsRegistrar {

  @Override
  public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
    hints
        .resources()
        .registerPattern(PageFiles.OWN + "*")
        .registerPattern(PageFiles.UPLOT + "*/dist/uPlot*.min.*");
    // The operations give a Mono of anything, so their types do not say what is written.
    new BindingReflectionHintsRegistrar()
        .registerReflectionHints(
            hints.reflection(), Json.Report.class, Json.Fleet.class, Json.Detail.class);
    hints.reflection().registerField(MeterFilters.OF_A_REGISTRY);
  }
}
