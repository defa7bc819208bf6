package io.github.watermarks.agents;

import io.github.watermarks.agents.ShortcutsAndKeysTest.SlicedSum;
import java.util.List;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Races on stripes that are open. Most random scenarios close them before the threads start. */
@Tag("model-checker")
class StripesTest {

  @Test
  void noStoreIsLostToAnotherStoreOrToADrain() throws NoSuchMethodException {
    Actor store = new Actor(SlicedSum.class.getMethod("store", int.class), List.of(1));
    Actor otherStore = new Actor(SlicedSum.class.getMethod("store", int.class), List.of(2));
    Actor value = new Actor(SlicedSum.class.getMethod("value"), List.of());

    new ModelCheckingOptions()
        .iterations(0)
        .invocationsPerIteration(500)
        .addCustomScenario(race(store, otherStore, value))
        .addCustomScenario(race(store, value, value))
        .check(SlicedSum.class);
  }

  private static ExecutionScenario race(Actor one, Actor other, Actor afterwards) {
    return new ExecutionScenario(
        List.of(), List.of(List.of(one), List.of(other)), List.of(afterwards), null);
  }
}
