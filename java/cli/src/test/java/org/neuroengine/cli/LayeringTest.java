package org.neuroengine.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.neuroengine");

    @Test
    void dependenciesPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("engine")
                .definedBy("org.neuroengine.engine..")
                .layer("cuda")
                .definedBy("org.neuroengine.cuda..")
                .layer("signal")
                .definedBy("org.neuroengine.signal..")
                .layer("formats")
                .definedBy("org.neuroengine.formats..")
                .layer("speech")
                .definedBy("org.neuroengine.speech..")
                .layer("cli")
                .definedBy("org.neuroengine.cli..")
                .whereLayer("engine")
                .mayNotAccessAnyLayer()
                .whereLayer("formats")
                .mayNotAccessAnyLayer()
                .whereLayer("cuda")
                .mayOnlyAccessLayers("engine")
                .whereLayer("cuda")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("signal")
                .mayOnlyAccessLayers("engine")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .check(PRODUCT);
    }

    @Test
    void theEngineNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAPackage("org.neuroengine.engine..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "org.neuroengine.engine..", "java..", "jdk..", "com.sun.management", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void nothingAboveTheEngineSeesABackEnd() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.neuroengine.engine..", "org.neuroengine.cuda..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.backend..", "..internal.cpu..", "..internal.reference..")
                .check(PRODUCT);
    }

    @Test
    void theLibraryNeverPrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.neuroengine.cli..")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }
}
