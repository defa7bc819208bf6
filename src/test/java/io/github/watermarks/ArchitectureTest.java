package io.github.watermarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

  private static final String API = "io.github.watermarks";

  /** The records that results are made of. They lie below all but the checks of arguments. */
  private static final DescribedPredicate<JavaClass> RESULTS =
      JavaClass.Predicates.belongToAnyOf(
          Summary.class,
          MinMax.class,
          Keyed.class,
          Regression.class,
          PeriodResult.class,
          AlarmEvent.class);

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(location -> !location.matches(Pattern.compile(".*/test(-classes)?/.*")))
          .importPackages(API);

  /** A package may use those on later lines, and none on its own. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of(".calls"),
          List.of(""),
          List.of(".internal.replica"),
          List.of(".internal.operator"),
          List.of(".internal.flux", ".internal.tracker"),
          List.of(".internal.tracker.fastpath", ".internal.outlet"),
          List.of(".internal.scheduler"),
          List.of(".internal.alarm", ".internal.top", ".internal.period", ".internal.live"),
          List.of(".internal.running"),
          List.of(".internal.keys"),
          List.of(".internal.timed"),
          List.of(".internal.snapshot"),
          List.of(".internal.plan"),
          List.of(".internal.statistic.ring"),
          List.of(
              ".internal.statistic.extreme",
              ".internal.statistic.distinct",
              ".internal.statistic.sum",
              ".internal.statistic.quantile"),
          List.of(".internal.statistic.fold", ".internal.timeline"),
          List.of(".internal.statistic"),
          List.of(".internal.window"),
          List.of(".internal.time"),
          List.of(".internal.saving", ".internal.log"),
          List.of(".internal.store", ".internal"));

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
            .dependOnClassesThat(
                JavaClass.Predicates.resideInAnyPackage(others)
                    .and(DescribedPredicate.not(RESULTS)))
            .check(LIBRARY);
      }
    }
    assertThat(LIBRARY).map(JavaClass::getPackageName).isSubsetOf(forbidden);
  }

  @Test
  void resultsKnowNothingAboveThem() {
    classes()
        .that(RESULTS)
        .should()
        .onlyDependOnClassesThat(
            RESULTS.or(
                JavaClass.Predicates.resideInAnyPackage(
                    API + ".internal", "java..", "com.google.errorprone..")))
        .check(LIBRARY);
    noClasses()
        .that()
        .resideInAPackage(API + ".internal")
        .should()
        .dependOnClassesThat(RESULTS)
        .check(LIBRARY);
  }

  @Test
  void theCoreAndTheStoredFormatNeedNothingButTheJdk() {
    classes()
        .that()
        .resideInAPackage(API + ".internal..")
        .and()
        .resideOutsideOfPackages(
            "..operator", "..flux", "..log", "..tracker..", "..outlet", "..scheduler")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(API + "..", "java..", "org.jspecify..", "com.google.errorprone..")
        .check(LIBRARY);
  }

  @Test
  void callsLearnThroughThePublicApi() {
    classes()
        .that()
        .resideInAPackage(API + ".calls")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            API,
            API + ".calls",
            API + ".internal",
            API + ".internal.scheduler",
            "java..",
            "reactor..",
            "org..",
            "com.google.errorprone..")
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
            "AlarmReplica",
            "Key",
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
            "AlarmEvent",
            "KeyedAlarm",
            "Resumable");
  }
}
