package io.millrace;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import io.millrace.pipeline.Pipeline;
import io.millrace.ring.WaitStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layout that CONTRIBUTING.md describes. */
class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.millrace");

  /** Every layer may use this enum, although its package is that of the rings. */
  private static final DescribedPredicate<JavaClass> WAIT_STRATEGY =
      equivalentTo(WaitStrategy.class);

  @Test
  void theWaitStrategyUsesNothingElse() {
    assertThat(CORE.get(WaitStrategy.class).getDirectDependenciesFromSelf())
        .extracting(dependency -> dependency.getTargetClass().getBaseComponentType())
        .allMatch(type -> WAIT_STRATEGY.test(type) || type.getPackageName().startsWith("java."));
  }

  /** A layer is a public package together with the internal package of the same name. */
  @Test
  void eachLayerIsUsedOnlyFromAbove() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("pipeline")
        .definedBy("..pipeline..")
        .layer("flow")
        .definedBy("..flow..")
        .layer("routing")
        .definedBy("io.millrace.routing", "..routing.broadcast")
        .layer("ring")
        .definedBy("..ring..")
        .layer("locking")
        .definedBy("..locking..")
        .ignoreDependency(alwaysTrue(), WAIT_STRATEGY)
        .whereLayer("pipeline")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("flow")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("routing")
        .mayOnlyBeAccessedByLayers("flow")
        .whereLayer("ring")
        .mayOnlyBeAccessedByLayers("pipeline", "routing")
        .whereLayer("locking")
        .mayNotBeAccessedByAnyLayer()
        .check(CORE);
  }

  @ParameterizedTest
  @CsvSource({
    "..internal.., io.millrace.locking",
    "..internal.., io.millrace.pipeline",
    "..internal.routing.., io.millrace.routing",
    "..internal.wait, ..internal.ring..",
    "..internal.wait, ..routing..",
    "..routing.select, ..internal.ring..",
    "..pipeline.., ..internal.ring..",
    "..ring.array, ..ring.scan",
    "..ring.chunked, ..ring.scan",
    "..internal.locking, ..locking.tree",
    "..locking.store, ..locking.tree",
    "..locking.tree, ..internal.locking",
    "..pipeline.run, ..pipeline.stages..",
    "..pipeline.stages, ..stages.parallel"
  })
  void noPackageUsesOneAboveIt(String lower, String upper) {
    noClasses()
        .that()
        .resideInAPackage(lower)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(upper)
        .check(CORE);
  }

  @Test
  void theMonitorDoesNotKnowWhichStoreItGuards() {
    noClasses()
        .that()
        .resideInAPackage("..internal.locking")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("CircularArray")
        .check(CORE);
  }

  @Test
  void noStoreLocksOrWaits() {
    noClasses()
        .that()
        .resideInAnyPackage("..locking.store", "..locking.tree")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.util.concurrent..", "..internal.wait")
        .check(CORE);
  }

  @Test
  void noPackagesFormACycle() {
    slices()
        .matching("io.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(alwaysTrue(), WAIT_STRATEGY)
        .check(CORE);
  }

  @Test
  void noFilesOfAPipelineFormACycle() {
    SliceAssignment byFile =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return type.getPackageName().matches("io\\.millrace.*\\bpipeline\\b.*")
                ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "the files of a pipeline";
          }
        };
    slices().assignedFrom(byFile).should().beFreeOfCycles().check(CORE);
  }

  @Test
  void noTwoTypesShareAName() {
    assertThat(CORE)
        .filteredOn(type -> !type.isAnonymousClass())
        .filteredOn(type -> !type.isEquivalentTo(Pipeline.Handle.class)) // Both handles are API.
        .extracting(JavaClass::getSimpleName)
        .filteredOn(simpleName -> !simpleName.equals("package-info"))
        .doesNotHaveDuplicates();
  }
}
