package org.neuroengine.speech.internal.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.Provenance;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.model.text.Rescorer;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Chooses a trained model's decoding settings on validation trials. Nothing is trained: only the search runs again.
 *
 * @param blocks the validation blocks; with none, the trials that the model neither learnt from nor was tested on
 * @param space a file of the settings to search, in place of the usual weights
 * @param fixed the keys that the user has set, which are not searched
 * @param attempts how many settings to try, the model's own first
 */
public record DecodingTuning(
        TrainedModel trained,
        List<Path> data,
        List<String> blocks,
        @Nullable Path space,
        Set<String> fixed,
        int attempts) {

    /** Writes the model with its new settings into a new folder, beside {@code best.yaml} and {@code trials.tsv}. */
    public Tuning.Outcome run(Path folder, Context context) {
        ModelFile file = trained.file();
        Map<String, Dimension> dimensions = dimensions();
        if (!FolderLock.isUnused(folder)) {
            throw new BadInputException("%s: this exists already. Choose another --out.", folder);
        }
        List<Trial> validation = validation(context);
        try (FolderLock lock = FolderLock.take(folder);
                Rescorer model = (Rescorer) kind().open(file, context)) {
            Rescorer.Hearing hearing = model.hear(validation, context);
            Optimisation optimisation = new Optimisation(file.recipe().withAbsolutePaths(), dimensions);
            optimisation.addUnchanged(result(hearing, file.recipe(), context));
            while (optimisation.attempts() < attempts) {
                double[] point = optimisation.suggest(optimisation.attempts());
                optimisation.add(point, result(hearing, file.recipe().with(optimisation.settings(point)), context));
                context.progress("Tuning", optimisation.attempts(), attempts);
            }
            Tuning.Outcome outcome = optimisation.finish(folder);
            Provenance provenance = file.provenance().and(Provenance.of(validation)); // no longer held out
            ModelArchive.write(
                    new ModelFile(outcome.best(), file.frontEnd(), file.details(), provenance, file.weights()),
                    new RunFolder(folder).model());
            return outcome;
        }
    }

    private ModelKind kind() {
        return Kinds.of(trained.recipe());
    }

    private Map<String, Dimension> dimensions() {
        if (!kind().can(Capability.RESCORING)) {
            throw new BadInputException(
                    "%s: this kind of model has no search to tune. Without the run, tune trains for each setting.",
                    trained.run());
        }
        Map<String, Dimension> dimensions = new LinkedHashMap<>(
                space == null
                        ? Spaces.usual(List.of(ModelSettings.kind(kind().settings()) + "-decoding"))
                        : Spaces.read(space));
        dimensions.keySet().removeAll(Spaces.named(dimensions, fixed));
        if (dimensions.isEmpty()) {
            throw new BadInputException(
                    "%s: this model has no decoding weights to search. --space names other settings, such as beam_width.",
                    trained.run());
        }
        for (Map.Entry<String, Dimension> entry : dimensions.entrySet()) {
            if (entry.getKey().endsWith("language_model")) {
                throw new BadInputException(
                        "%s: language_model cannot be searched. Tune once for each, with --set.",
                        String.valueOf(space));
            }
            Dimension dimension = entry.getValue();
            trained.with(Map.of(entry.getKey(), dimension.text(dimension.draw(new Random(0))))); // refuses a wrong key
        }
        return dimensions;
    }

    private List<Trial> validation(Context context) {
        List<Trial> all = kind().usable(trained.readTrials(data, trained.defaults(), blocks, context), context);
        Provenance provenance = withTestTrials(all, context);
        List<Trial> validation = new ArrayList<>(all);
        validation.removeIf(provenance::saw);
        int learnt = all.size() - validation.size();
        if (blocks.isEmpty()) {
            validation.removeIf(provenance::reserves);
        }
        if (validation.isEmpty()) {
            throw new BadInputException(
                    "%s: every trial is one that %s learnt from or is tested on. Give other trials, name held-out ones with --validation-blocks, or train with --set validation=true.",
                    data.get(0), trained.run());
        }
        if (!blocks.isEmpty() && learnt > 0) {
            context.notice("Leaving out %d trials of --validation-blocks that the run learnt from.", learnt);
        }
        context.notice(
                "Choosing on %d trials of the blocks %s, which the tuned model will count as learnt from.",
                validation.size(), Names.list(Split.blocks(validation)));
        if (validation.stream().anyMatch(provenance::reserves)) {
            context.notice("Some are the run's test trials, so the tuned model needs others to be tested on.");
        }
        return validation;
    }

    /** A model of release 1 does not record its test trials, so its training data is split again. */
    private Provenance withTestTrials(List<Trial> all, Context context) {
        Provenance provenance = trained.file().provenance();
        if (provenance.reserved() != null) {
            return provenance;
        }
        if (!blocks.isEmpty()) {
            context.notice("This run does not record its test trials. Make sure that --validation-blocks names none.");
            return provenance;
        }
        context.notice(
                "This run does not record its test trials, so they are left out only if DATA is just what it was trained with.");
        if (provenance.countSeen(all) == 0) {
            return provenance;
        }
        Recipe recipe = trained.recipe().with("data.validation", false);
        Context silent = new Context(context.device(), Audience.SILENT);
        return provenance.reserving(kind().split(all, recipe, silent).test());
    }

    private Task.Result result(Rescorer.Hearing hearing, Recipe recipe, Context context) {
        Transcription found = hearing.search(recipe.decoding());
        return Task.Result.of(trained.file().provenance().metrics(found.scores(), found.trials(), context.device()));
    }
}
