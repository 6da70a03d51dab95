package dev.kinetic.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.kinetic.spark.stage.Stage;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses KINETIC = importKinetic();

  private static JavaClasses importKinetic() {
    // The rules need only the names of libraries' classes, and Spark's take long to read.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
        .importPackages("dev.kinetic");
  }

  @Test
  void dependenciesPointFromJobsToSparkToCore() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("jobs")
        .definedBy("dev.kinetic.jobs..")
        .layer("spark")
        .definedBy("dev.kinetic.spark..")
        .layer("core")
        .definedBy("dev.kinetic.core..")
        .whereLayer("spark")
        .mayOnlyAccessLayers("core")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .check(KINETIC);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.kinetic.(*).(*)..").should().beFreeOfCycles().check(KINETIC);
  }

  @Test
  void theCoreNeedsNeitherSparkNorNativeCode() {
    classes()
        .that()
        .resideInAPackage("dev.kinetic.core..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dev.kinetic.core..",
            "java..",
            "org.ejml..",
            "org.apache.commons.rng..",
            "com.fasterxml.jackson..",
            "jdk.incubator.vector..",
            "org.jspecify..")
        .check(KINETIC);
  }

  @Test
  void onlyTrainingLoadsNativeCode() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.kinetic.spark.train..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.deeplearning4j..", "org.nd4j..", "org.bytedeco..")
        .check(KINETIC);
  }

  /** A stage's package is one that holds a {@link Stage}. What two of them share lies elsewhere. */
  @Test
  void noStageNeedsAnotherStagesPackage() {
    List<String> stages =
        KINETIC.stream()
            .filter(type -> type.isAssignableTo(Stage.class) && !type.isInterface())
            .map(JavaClass::getPackageName)
            .filter(name -> name.startsWith("dev.kinetic.spark"))
            .distinct()
            .toList();
    assertThat(stages).contains("dev.kinetic.spark.train", "dev.kinetic.spark.optimum");
    for (String stage : stages) {
      noClasses()
          .that()
          .resideInAnyPackage("dev.kinetic.spark..", "dev.kinetic.jobs.report..")
          .and()
          .resideOutsideOfPackage(stage + "..")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(stage + "..")
          .check(KINETIC);
    }
  }
}
