package org.neuroengine.speech.internal.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Learner;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Trainer;

/**
 * One model's training, once its data is split and its front end fitted.
 *
 * @param origin the model that it starts from
 * @param started is run before anything is written to the folder
 */
public record Job(
        Recipe recipe,
        Split split,
        FrontEnd frontEnd,
        @Nullable ModelFile origin,
        Provenance provenance,
        RunFolder folder,
        Runnable started,
        Context context) {

    /** The inputs of trials that are trained on. */
    public List<Input> trainingInputs(List<Trial> trials) {
        return frontEnd.inputs(trials, split.testTerritory(), context);
    }

    /** Trains the run's one network, and writes its history. */
    public <E extends Example, N extends Network<E>> Map<String, HostTensor> train(
            Function<Parameters, N> architecture, Course<E, N> course, Map<String, HostTensor> inherited) {
        Trainer.Result result = train(architecture, course, inherited, folder.checkpoint());
        folder.writeHistory(result.history());
        return result.weights();
    }

    /** {@code inherited} weights take the place of fresh ones, except in the parts that belong to a participant. */
    public <E extends Example, N extends Network<E>> Trainer.Result train(
            Function<Parameters, N> architecture,
            Course<E, N> course,
            Map<String, HostTensor> inherited,
            Path checkpoint) {
        try (Learner<E, N> learner =
                new Learner<>(parameters -> inherit(architecture.apply(parameters), inherited), recipe, context)) {
            started.run();
            context.notice(
                    "Training %,d weights on %,d examples of %s features, on %s.",
                    learner.averaged().parameters().count(),
                    course.examples().size(),
                    Names.list(frontEnd.sensors().widths()),
                    context.device());
            return new Trainer<>(learner, course, recipe, checkpoint, fingerprint(), context).train();
        }
    }

    private <N extends Network<?>> N inherit(N network, Map<String, HostTensor> inherited) {
        if (!inherited.isEmpty()) {
            Inheritance.load(
                    network.parameters(),
                    inherited,
                    String.valueOf(recipe.transfer().from()),
                    context);
        }
        return network;
    }

    /** The weights of the model that this one starts from, if any. */
    public Map<String, HostTensor> inherited() {
        return origin == null ? Map.of() : origin.weights();
    }

    /** What a checkpoint keeps of its data. Stored checkpoints hold it, so it cannot change; a run checks far more before this. */
    public String fingerprint() {
        return fingerprint(
                frontEnd.pipelines().values().stream().map(Pipeline::origins).toList(), split.train());
    }

    /** {@code origins} has each subject's {@link Pipeline#origins}. */
    public static String fingerprint(List<List<List<String>>> origins, List<Trial> train) {
        Digest digest = new Digest().add(origins.toString());
        for (Trial trial : train) {
            Source source = trial.source();
            digest.add(trial.fingerprint())
                    .add(trial.words().toString())
                    .add((source.audio() != null) + " " + (source.phonemes() != null));
        }
        return digest.hex();
    }

    /** {@code details} is whatever else this kind of model keeps. */
    public ModelFile finished(Object details, Map<String, HostTensor> weights) {
        return new ModelFile(recipe, frontEnd, Documents.MAPPER.valueToTree(details), provenance, weights);
    }
}
