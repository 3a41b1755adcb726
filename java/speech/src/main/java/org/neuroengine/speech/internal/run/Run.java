package org.neuroengine.speech.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.DataSettings;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.model.kinds.Kinds;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.model.kinds.Recipes;
import org.neuroengine.speech.internal.pipeline.Electrodes;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/** One training run, new or resumed, holding its folder's lock. */
public final class Run implements AutoCloseable {
    private static final String SIMULATED = "simulated";
    private final RunFolder folder;
    private final Request request;
    private final FolderLock lock;

    /** Known once the data is read. */
    private @Nullable Fingerprint inputs;

    /** The test trials, their scores, and what a report can draw of them. */
    public record Result(List<Trial> trials, Metrics metrics, List<Figure> figures) {}

    /** Refuses a folder that holds anything, unless it is to be resumed with the same settings. */
    public Run(RunFolder folder, Request asked, boolean resume) {
        this.folder = folder;
        request = new Request(continuing(settled(asked), folder, resume), asked.data());
        if (resume && folder.isStarted()) {
            Resumption.requireSameSettings(folder, request.recipe());
        } else if (!FolderLock.isUnused(folder.path())) {
            throw new BadInputException(
                    "%s: this exists already. %s",
                    folder.path(),
                    folder.isStarted() ? "Add --resume, or choose another --out." : "Choose another --out.");
        }
        lock = FolderLock.take(folder.path());
    }

    /** The simulated participant's grid is known, and a run may be resumed or decoded from another folder. */
    private static Recipe settled(Request request) {
        Recipe recipe = request.recipe().withAbsolutePaths();
        boolean known = request.data().isEmpty()
                && recipe.pipeline().grid() == null
                && recipe.pipeline().channels().isEmpty();
        return known ? recipe.with("pipeline.grid", Simulation.DEFAULT.grid().toString()) : recipe;
    }

    /** A run keeps the method of the one that it resumes, and a pretrained model that of the one that it starts from. */
    private static Recipe continuing(Recipe recipe, RunFolder folder, boolean resume) {
        if (resume && folder.isStarted()) {
            return Recipes.continuing(recipe, Request.read(folder).recipe());
        }
        String from = recipe.transfer().from();
        return from != null && Kinds.of(recipe).can(Capability.PRETRAINING)
                ? Recipes.continuing(recipe, ModelArchive.read(Path.of(from)).recipe())
                : recipe;
    }

    /** From the data to the scores. Bad data is refused before anything is written, and leaves the folder free. */
    public Result train(Context context) {
        Recipe recipe = request.recipe();
        ModelKind kind = Kinds.of(recipe);
        new IdleSettings(recipe).refuseWhatCannotApply();
        List<Trial> trials = kind.usable(readTrials(context), context);
        Split split = kind.split(trials, recipe, context);
        Map<String, Electrodes> kept = new StartingChannels(folder, recipe.pipeline(), split, context).find();
        Job job = new Preparation(recipe, split, kept, context).job(folder, this::start);
        inputs = Fingerprint.of(job);
        Resumption.requireSameInputs(job, inputs);
        if (!kept.isEmpty()) {
            context.notice(
                    "Going on with the channels that this run was started with. This release chooses others for a new run, which inspect shows: it knows more labels of channels that are no electrodes, and takes bad marks from every training file.");
        }
        Model.Outcome outcome = kind.trainAndTest(job, model -> ModelArchive.write(model, folder.model()));

        if (!outcome.table().isEmpty()) {
            WholeFile.write(folder.predictions(), outcome.table());
        }
        Metrics metrics = job.provenance().metrics(outcome.scores(), split.test(), context.device());
        request.write(folder, inputs);
        folder.write(metrics);
        return new Result(split.test(), metrics, outcome.figures());
    }

    private List<Trial> readTrials(Context context) {
        DataSettings settings = request.recipe().data();
        List<Path> data = request.data().isEmpty() ? List.of(simulate(context)) : request.data();
        return Split.ofSubjects(DataSet.read(data, settings.defaults(), context), settings.subjects());
    }

    /** A folder that has learnt keeps the request that its weights came from, until this run has ended. */
    private void start() {
        if (!folder.hasLearnt()) {
            request.write(folder, inputs);
        }
    }

    private Path simulate(Context context) {
        Path participant = folder.path().resolve(SIMULATED);
        context.notice("No data was given, so this run uses a simulated participant, kept in %s.", participant);
        if (!Files.exists(participant.resolve(Simulator.TABLE))) {
            start();
            new Simulator(Simulation.DEFAULT).write(participant, context);
        }
        return participant;
    }

    @Override
    public void close() {
        lock.close();
    }
}
