package io.github.watermarks.kafka;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

  private static final String API = "io.github.watermarks.kafka";
  private static final JavaClasses ADAPTER =
      new ClassFileImporter()
          .withImportOption(location -> !location.matches(Pattern.compile(".*test(-classes)?/.*")))
          .importPackages(API);

  @Test
  void importsRunOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("api")
        .definedBy(API)
        .layer("alarm")
        .definedBy(API + ".internal.alarm")
        .layer("window")
        .definedBy(API + ".internal.window")
        .layer("store")
        .definedBy(API + ".internal.store")
        .layer("task")
        .definedBy(API + ".internal.task")
        .whereLayer("alarm")
        .mayOnlyAccessLayers("store", "task")
        .whereLayer("window")
        .mayOnlyAccessLayers("store", "task")
        .whereLayer("store")
        .mayOnlyAccessLayers("task")
        .whereLayer("task")
        .mayNotAccessAnyLayer()
        .ensureAllClassesAreContainedInArchitecture()
        .check(ADAPTER);
  }

  @Test
  void itUsesThePublicApiOfTheLibraryAndOfKafkaAlone() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.github.watermarks.internal..", "org.apache.kafka..internals..")
        .check(ADAPTER);
  }
}
