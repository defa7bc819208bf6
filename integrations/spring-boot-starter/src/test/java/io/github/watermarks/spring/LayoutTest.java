package io.github.watermarks.spring;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class LayoutTest {
  private static final String API = "io.github.watermarks.spring";
  private static final JavaClasses STARTER =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);

  @Test
  void importsRunOneWay() {
    slices().matching("io.github.watermarks.(**)").should().beFreeOfCycles().check(STARTER);
  }

  @Test
  void theTopPackageHasThePublicTypesAndNothingElse() {
    assertThat(STARTER.getPackage(API).getClasses())
        .filteredOn(
            type ->
                type.isTopLevelClass()
                    && !type.isArray()
                    && !type.getSimpleName().equals("package-info"))
        .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
        .map(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder(
            "FleetPeers",
            "Latencies",
            "ObjectiveEvent",
            "TrackerGauges",
            "WatermarksAutoConfiguration");
  }
}
