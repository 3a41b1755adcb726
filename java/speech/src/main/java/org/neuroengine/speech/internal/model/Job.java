package org.neuroengine.speech.internal.model;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.wav2vec.ContextEncoder;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecSettings;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.pipeline.PipelineFit;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Intake;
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
        ModelFile.Provenance provenance,
        RunFolder folder,
        Runnable started,
        Context context) {
    public static Job prepare(Recipe recipe, Split split, RunFolder folder, Runnable started, Context context) {
        ModelFile origin = recipe.transfer().from() == null
                ? null
                : ModelFile.read(Path.of(recipe.transfer().from()));
        ModelFile pretrained = recipe.pipeline().features() == null
                ? null
                : ModelFile.read(Path.of(recipe.pipeline().features()));
        if (origin != null
                && origin.recipe().model().getClass() != recipe.model().getClass()) {
            throw new BadInputException(
                    "--from %s: it is another kind of model than the recipe's.",
                    String.valueOf(recipe.transfer().from()));
        }
        List<List<String>> days = !recipe.training().dayLayers()
                ? List.of()
                : split.train().stream()
                        .map(trial -> List.of(trial.subject(), trial.session().day()))
                        .distinct()
                        .sorted(Comparator.comparing(day -> day.get(1), Names.NATURAL))
                        .toList();
        boolean lengthOnly = recipe.data().control().equals("length-only");
        FrontEnd frontEnd = pretrained == null
                ? new FrontEnd(fit(recipe, split, context), days, null, lengthOnly)
                : through(pretrained, recipe, days, lengthOnly);
        ModelFile.Provenance provenance = Stream.of(origin, pretrained)
                .filter(Objects::nonNull)
                .map(ModelFile::provenance)
                .reduce(ModelFile.Provenance.of(split.train()), ModelFile.Provenance::and);
        long seen = split.test().stream().filter(provenance::saw).count();
        if (seen > 0) {
            context.notice(
                    "The model that this one builds on was trained on %d of the test trials, so the scores are not held out.",
                    seen);
        }
        return new Job(recipe, split, frontEnd, origin, provenance, folder, started, context);
    }

    private static Map<String, Pipeline> fit(Recipe recipe, Split split, Context context) {
        Map<String, Pipeline> pipelines = new LinkedHashMap<>();
        Trial.bySubject(split.train())
                .keySet()
                .forEach(subject ->
                        pipelines.put(subject, PipelineFit.fit(recipe.pipeline(), split.ofSubject(subject), context)));
        DoubleSummaryStatistics rates =
                pipelines.values().stream().mapToDouble(Pipeline::rate).summaryStatistics();
        if (rates.getMax() > 1.001 * rates.getMin()) {
            throw new BadInputException(
                    "The subjects' features are at %s to %s Hz. Set pipeline.feature_rate to one rate.",
                    rates.getMin(), rates.getMax());
        }
        return pipelines;
    }

    private static FrontEnd through(ModelFile pretrained, Recipe recipe, List<List<String>> days, boolean lengthOnly) {
        FrontEnd own = pretrained.frontEnd();
        if (!(pretrained.recipe().model() instanceof Wav2VecSettings settings)
                || recipe.model() instanceof Wav2VecSettings) {
            throw new BadInputException(
                    "--features %s: this takes a run of the recipe wav2vec, for a model that decodes.",
                    String.valueOf(recipe.pipeline().features()));
        }
        List<List<String>> named = own.subjects().size() > 1
                ? days
                : days.stream()
                        .map(day -> List.of(own.subjects().get(0), day.get(1)))
                        .toList();
        return new FrontEnd(
                own.pipelines(), named, new ContextEncoder(settings, own.sensors(), pretrained.weights()), lengthOnly);
    }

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

    /** A tensor that has grown, as for new words, keeps its old values where it had them. */
    private <N extends Network<?>> N inherit(N network, Map<String, HostTensor> inherited) {
        if (inherited.isEmpty()) {
            return network;
        }
        Map<String, HostTensor> weights = network.parameters().save();
        weights.forEach((name, fresh) -> {
            HostTensor old = inherited.get(name);
            if (Intake.PRIVATE.contains(name.split("\\.", 2)[0])) {
                return;
            }
            if (old == null || (!old.shape().equals(fresh.shape()) && !name.matches("(words|output)\\..*"))) {
                throw new BadInputException(
                        "--from %s: its %s has other sizes than the recipe's. Leave --recipe out to take its own.",
                        String.valueOf(recipe.transfer().from()), name);
            }
            int columns = old.shape().size(-1);
            for (int row = 0;
                    row
                            < Math.min(
                                    old.values().length / columns,
                                    fresh.values().length / fresh.shape().size(-1));
                    row++) {
                System.arraycopy(
                        old.values(),
                        row * columns,
                        fresh.values(),
                        row * fresh.shape().size(-1),
                        Math.min(columns, fresh.shape().size(-1)));
            }
        });
        network.parameters().load(weights);
        return network;
    }

    /** The weights of the model that this one starts from, if any. */
    public Map<String, HostTensor> inherited() {
        return origin == null ? Map.of() : origin.weights();
    }

    /** Of the trials rather than their features, whose last bits differ between devices. */
    private String fingerprint() {
        Digest digest = new Digest()
                .add(frontEnd.pipelines().values().stream()
                        .map(Pipeline::origins)
                        .toList()
                        .toString());
        split.train()
                .forEach(trial -> digest.add(trial.fingerprint())
                        .add(trial.words().toString())
                        .add((trial.source().audio() != null) + " "
                                + (trial.source().phonemes() != null)));
        return digest.hex();
    }

    /** {@code details} is whatever else this kind of model keeps. */
    public ModelFile finished(Object details, Map<String, HostTensor> weights) {
        return new ModelFile(recipe, frontEnd, Documents.MAPPER.valueToTree(details), provenance, weights);
    }
}
