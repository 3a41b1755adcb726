package org.neuroengine.speech.internal.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.support.settings.Documents;

class RecipesTest {
    @Test
    void everyBuiltInRecipeSurvivesBeingStored() {
        for (String name : Recipes.BUILT_IN) {
            Recipe recipe = Recipes.load(name);
            assertThat(Recipes.parse(recipe.toYaml(), "stored")).isEqualTo(recipe);
            assertThat(Recipes.parse(Documents.json(recipe), "stored")).isEqualTo(recipe);
        }
    }

    @Test
    void aFileChangesItsBaseAndNamesStayAsTyped() {
        Recipe recipe = Recipes.parse(
                "base: quick\npipeline:\n\tchannels: [NO, 007]\ntraining:\n  learning_rate: 1e-2\n", "mine");
        assertThat(recipe.differences(Recipes.load("quick")))
                .containsExactly("pipeline.channels", "training.learning_rate");
        assertThat(Recipes.parse(recipe.toYaml(), "stored").pipeline().channels())
                .containsExactly("NO", "007");
        assertThat(recipe.training().learningRate()).isEqualTo(0.01);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "model: {hiden: 3}; no setting model.hiden. Did you mean hidden?",
                "trainig: {epochs: 3}; Did you mean training?",
                "training: {epochs: 2.5}; training.epochs must be a whole number",
                "training: {epochs: 0}; training.epochs must be from 1",
                "training: {epochs: 1, epochs: 2}; epochs is given twice",
                "model: {dropout: NaN}; model.dropout must be from 0",
                "training: {epochs: }; training.epochs must be a whole number",
                "model: [; line 1: this is not YAML",
                "model: 3; model",
                "pipeline: {steps: [{step: resampel}]}; Did you mean resample?",
                "pipeline: {grid: 16}; pipeline.grid must be rows by columns"
            })
    void mistakesAreNamed(String text, String words) {
        assertThatThrownBy(() -> Recipes.parse(text, "mine.yaml"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("mine.yaml")
                .hasMessageContaining(words);
    }
}
