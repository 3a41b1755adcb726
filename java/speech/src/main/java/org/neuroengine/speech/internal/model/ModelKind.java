package org.neuroengine.speech.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Splitter;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Reads;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Sensors;

/** All that the rest of the program knows of a kind of model. Each kind is one package that gives one of these. */
public interface ModelKind {
    /** The record of a recipe's model section. Its {@code JsonTypeName} is the kind's name. */
    Class<? extends ModelSettings> settings();

    /** The names of its built-in recipes. */
    List<String> recipes();

    /** The built-in recipe that gives a recipe file the keys that it leaves out. */
    default String baseRecipe() {
        return recipes().get(0);
    }

    Set<Capability> capabilities();

    default boolean can(Capability capability) {
        return capabilities().contains(capability);
    }

    /** The settings that it reads, outside the pipeline's. Any other gets a notice when it is changed. */
    Reads reads(Recipe recipe);

    /** The trials that it can learn from or be scored on. */
    default List<Trial> usable(List<Trial> trials, Context context) {
        return Split.labelled(trials, context);
    }

    default Split split(List<Trial> trials, Recipe recipe, Context context) {
        return new Splitter(recipe.data(), recipe.training().seed(), context).split(trials);
    }

    /** Whether, given these trials, it learns only from recordings that have no transcripts. */
    default boolean avoidsTranscripts(List<Trial> trials) {
        return false;
    }

    ModelFile train(Job job);

    Model open(ModelFile file, Context context);

    /** Opens a model that learns from what it decodes. */
    default Adapter adapt(ModelFile file, Adapter.Settings settings, Context context) {
        throw new BadInputException(
                "--adapt works with CTC models, and this one is of the kind %s.", ModelSettings.kind(settings()));
    }

    /** The model is saved before it is tested, and the scores are those of the model as it is saved. */
    default Model.Outcome trainAndTest(Job job, Consumer<ModelFile> save) {
        ModelFile file = train(job);
        save.accept(file);
        try (Model model = open(file, job.context())) {
            return model.test(job.split().test(), job.context());
        }
    }

    /** Of a kind that can {@link Capability#PRETRAINING pretrain}: a trained model as another's first stage, for features at a rate in Hz. */
    default FeatureEncoder encoder(
            ModelSettings settings, Sensors sensors, double rate, Map<String, HostTensor> weights) {
        throw new BadInputException("A model of the kind %s gives no features.", ModelSettings.kind(settings()));
    }
}
