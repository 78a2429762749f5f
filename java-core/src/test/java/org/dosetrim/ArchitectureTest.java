package org.dosetrim;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.dosetrim.internal.vector.Arithmetic;
import org.dosetrim.internal.vector.Terms;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.dosetrim");

  @Test
  void internalPackagesFormNoCycle() {
    slices().matching("org.dosetrim.internal.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  /** The rest of the API is plain values, such as enums and settings, which any package may use. */
  @Test
  void onlyTheFacadeCallsTheApi() {
    noClasses()
        .that()
        .resideInAPackage("..internal..")
        .and()
        .resideOutsideOfPackages("..facade", "..access")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Dosetrim.class, Nuisances.class, Result.class, Analysis.class)
        .check(CLASSES);
  }

  @Test
  void theFacadeEstimatesOnlyThroughTheApi() {
    noClasses()
        .that()
        .resideInAPackage("..facade")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*\\.(model|quadrature|score|sums|inference|thresholds|tuning|levels|spline)\\.(?!Target).*|.*\\.Engine")
        .check(CLASSES);
  }

  @Test
  void theStatisticsKnowNothingOfFilesOrBridges() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.dosetrim", "..io", "..arrow", "..handover", "..facade")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..arrow..", "..internal.io", "..handover", "..facade", "com.google.gson..")
        .check(CLASSES);
  }

  /** So the scores, the engine, inference and reports are plain scalar code. */
  @Test
  void onlyTheHotLoopsUseTheVectorCode() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "..vector",
            "..passes",
            "..doses",
            "..audit",
            "..model",
            "..quadrature",
            "..sums",
            "..levels")
        .and()
        .haveNameNotMatching(
            ".*\\.(DensityHistogram|RetainedCurve|RiskPass|BandwidthSearch|EntropySearch|MomentMap|SplineScoring|Gram|ProductScan|ProductTerm)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Arithmetic.class, Terms.class)
        .check(CLASSES);
  }

  @Test
  void onlyTheVectorClassesNeedTheVectorModule() {
    noClasses()
        .that()
        .haveSimpleNameNotStartingWith("Vector")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(CLASSES);
  }
}
