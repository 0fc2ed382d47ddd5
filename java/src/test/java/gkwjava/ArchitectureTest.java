package gkwjava;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> TOP_DOWN =
      List.of(
          "gkwjava",
          "gkwjava.bridge",
          "gkwjava.regression.average",
          "gkwjava.regression.predict",
          "gkwjava.regression.search",
          "gkwjava.regression.mixed",
          "gkwjava.regression.smooth",
          "gkwjava.regression.response",
          "gkwjava.regression.target",
          "gkwjava.regression.design",
          "gkwjava.regression.rows",
          "gkwjava.fit",
          "gkwjava.optimise",
          "gkwjava.likelihood",
          "gkwjava.distribution",
          "gkwjava.model",
          "gkwjava.math");

  private final JavaClasses classes =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("gkwjava");

  @Test
  void packagesDependOnlyDownward() {
    assertEquals(
        Set.copyOf(TOP_DOWN),
        classes.stream()
            .filter(c -> !c.getSimpleName().equals("package-info"))
            .map(JavaClass::getPackageName)
            .collect(Collectors.toSet()));
    for (int level = 1; level < TOP_DOWN.size(); level++) {
      noClasses()
          .that()
          .resideInAPackage(TOP_DOWN.get(level))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(TOP_DOWN.subList(0, level).toArray(String[]::new))
          .check(classes);
    }
  }

  @Test
  void noTwoClassesShareAName() {
    List<String> names =
        classes.stream()
            .filter(JavaClass::isTopLevelClass)
            .map(JavaClass::getSimpleName)
            .filter(name -> !name.equals("package-info"))
            .sorted()
            .toList();
    assertEquals(names.stream().distinct().toList(), names);
  }

  @Test
  void theOptimiserKnowsNothingOfGkw() {
    noClasses()
        .that()
        .resideInAPackage("gkwjava.optimise")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("gkwjava.likelihood", "gkwjava.distribution", "gkwjava.model")
        .check(classes);
  }
}
