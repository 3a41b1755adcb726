package org.neuroengine.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.audio.ListeningTest;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.training.DivergenceException;

class LayeringTest {
    private static final String SPEECH = "org.neuroengine.speech.internal.";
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
    void noPackagesFormACycle() {
        slices().matching("org.neuroengine.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void eachStageOfSpeechUsesOnlyThoseBeforeIt() {
        List<String> stages = List.of("support", "data", "pipeline", "recipe", "training", "model", "run", "study");
        for (int i = 0; i < stages.size() - 1; i++) {
            String[] later = stages.subList(i + 1, stages.size()).stream()
                    .map(stage -> SPEECH + stage + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(SPEECH + stages.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(PRODUCT);
        }
    }

    @Test
    void onlyTheListAndTheWorkloadsKnowAKindOfModel() {
        for (ModelKind kind : Kinds.ALL) {
            String own = kind.getClass().getPackageName() + "..";
            noClasses()
                    .that()
                    .resideOutsideOfPackages(own, SPEECH + "workload")
                    .and()
                    .doNotBelongToAnyOf(Kinds.class)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(own)
                    .check(PRODUCT);
        }
    }

    @Test
    void theCommandsReachModelsOnlyThroughRunsAndStudies() {
        noClasses()
                .that()
                .resideInAPackage("org.neuroengine.cli.internal")
                .should()
                .dependOnClassesThat(
                        resideInAnyPackage(SPEECH + "pipeline..", SPEECH + "training..", SPEECH + "model..")
                                .and(not(belongToAnyOf(
                                        Recipes.class, DivergenceException.class, ListeningTest.class, Grid.class))))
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
