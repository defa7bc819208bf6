package io.github.watermarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

  private static final String API = "io.github.watermarks";
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);

  /** A package may use those on later lines, and none on its own. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of(".calls"),
          List.of(""),
          List.of(".alarm"),
          List.of(".flux"),
          List.of(".tracker"),
          List.of(".tracker.fastpath", ".outlet"),
          List.of(".time", ".snapshot"),
          List.of(".core.period", ".core.keys"),
          List.of(".core"),
          List.of(".core.count", ".core.fold"),
          List.of(".core.extreme", ".core.sum", ".core.quantile"),
          List.of(".core.number"),
          List.of(".core.window"),
          List.of(".core.store"));

  @Test
  void importsRunOneWay() {
    Set<String> forbidden = new HashSet<>();
    for (List<String> layer : LAYERS) {
      layer.forEach(name -> forbidden.add(API + name));
      for (String name : layer) {
        String[] others =
            forbidden.stream().filter(each -> !each.equals(API + name)).toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(API + name)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(others)
            .check(LIBRARY);
      }
    }
    assertThat(LIBRARY).map(JavaClass::getPackageName).isSubsetOf(forbidden);
  }

  @Test
  void theCoreAndTheStoredFormatNeedNothingButTheJdk() {
    classes()
        .that()
        .resideInAnyPackage(API + ".core..", API + ".snapshot")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(API + "..", "java..", "org.jspecify..", "com.google.errorprone..")
        .check(LIBRARY);
  }

  @Test
  void callsUseThePublicApiAlone() {
    classes()
        .that()
        .resideInAPackage(API + ".calls")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            API, API + ".calls", "java..", "reactor..", "org..", "com.google.errorprone..")
        .check(LIBRARY);
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    Set<String> exported = Set.of(API, API + ".calls");
    assertThat(
            LIBRARY.stream()
                .filter(type -> exported.contains(type.getPackageName()))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .filter(type -> type.getPackageName().startsWith(API)))
        .isNotEmpty()
        .allMatch(type -> exported.contains(type.getPackageName()))
        .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC));
  }

  @Test
  void eachInnerPackageSaysWhatItIsFor() {
    for (JavaPackage inner : LIBRARY.getPackage(API).getSubpackagesInTree()) {
      assertThat(inner.tryGetPackageInfo()).as(inner.getName()).isPresent();
    }
  }

  @Test
  void onlyTheDocumentedTypesArePublic() {
    assertThat(LIBRARY.getPackage(API).getClasses())
        .filteredOn(type -> !type.isArray() && type.getModifiers().contains(JavaModifier.PUBLIC))
        .map(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder(
            "Watermarks",
            "Window",
            "WindowOperator",
            "WindowStatistic",
            "Tracker",
            "HighWaterMark",
            "KeyedTracker",
            "KeyedHighWaterMark",
            "WindowReplica",
            "Codec",
            "Summary",
            "MinMax",
            "Keyed",
            "Distribution",
            "Bucket",
            "PeriodResult",
            "Restorable",
            "Results",
            "Regression",
            "PeriodOptions",
            "Alarm",
            "AlarmEvent");
  }
}
