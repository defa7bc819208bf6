package io.github.watermarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

  private static final String API = "io.github.watermarks";
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);

  @Test
  void theCoreNeedsNothingButTheJdk() {
    classes()
        .that()
        .resideInAPackage(API + ".core")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(API + ".core", "java..", "org.jspecify..")
        .check(LIBRARY);
  }

  @Test
  void theFluxLayerDoesNotKnowTheApi() {
    noClasses()
        .that()
        .resideInAPackage(API + ".flux")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(API)
        .check(LIBRARY);
  }

  @Test
  void onlyTheDocumentedTypesArePublic() {
    assertThat(LIBRARY.getPackage(API).getClasses())
        .filteredOn(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
        .map(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder(
            "Watermarks",
            "Window",
            "WindowOperator",
            "WindowStatistic",
            "Tracker",
            "HighWaterMark",
            "Summary",
            "MinMax",
            "Keyed");
  }
}
