package org.neuroengine.speech.internal.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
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
 * @param attempts how many settings to try, the model's own first
 */
public record DecodingTuning(
        TrainedModel trained,
        List<Path> data,
        List<String> blocks,
        @Nullable Path space,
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
        Map<String, Dimension> dimensions = space == null
                ? Spaces.usual(List.of(ModelSettings.kind(kind().settings()) + "-decoding"))
                : Spaces.read(space);
        if (dimensions.isEmpty()) {
            throw new BadInputException(
                    "%s: this model has no decoding weights. --space names other settings, such as beam_width.",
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
        Provenance provenance = trained.file().provenance();
        List<Trial> unseen =
                all.stream().filter(trial -> !provenance.saw(trial)).toList();
        boolean isTrainingData = blocks.isEmpty() && unseen.size() < all.size();
        Provenance tested = Provenance.of(isTrainingData ? testTrials(all, context) : List.of());
        List<Trial> validation =
                unseen.stream().filter(trial -> !tested.saw(trial)).toList();
        if (validation.isEmpty()) {
            throw new BadInputException(
                    "%s: every trial is one that %s learnt from or is tested on. Give other trials, name held-out ones with --validation-blocks, or train with --set validation=true.",
                    data.get(0), trained.run());
        }
        context.notice(
                "Choosing on %d trials of the blocks %s, which the tuned model will count as learnt from.",
                validation.size(), Names.list(Split.blocks(validation)));
        return validation;
    }

    private List<Trial> testTrials(List<Trial> all, Context context) {
        Recipe recipe = trained.recipe().with("data.validation", false);
        return kind().split(all, recipe, new Context(context.device(), Audience.SILENT))
                .test();
    }

    private Task.Result result(Rescorer.Hearing hearing, Recipe recipe, Context context) {
        Transcription found = hearing.search(recipe.decoding());
        return Task.Result.of(trained.file().provenance().metrics(found.scores(), found.trials(), context.device()));
    }
}
