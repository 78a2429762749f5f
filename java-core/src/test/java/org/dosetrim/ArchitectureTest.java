package org.dosetrim;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.dosetrim");

  @Test
  void theNumericsKnowNothingOfFilesOrBridges() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..internal.math",
            "..internal.data",
            "..internal.model",
            "..internal.quadrature",
            "..internal.estimate",
            "..internal.report",
            "..internal.plan")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..arrow..", "..internal.io", "..internal.facade", "com.google.gson..")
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
