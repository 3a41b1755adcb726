package org.neuroengine.speech.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Splitter;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ctc.CtcModel;
import org.neuroengine.speech.internal.model.ctc.CtcSettings;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderModel;
import org.neuroengine.speech.internal.model.encoderdecoder.EncoderDecoderSettings;
import org.neuroengine.speech.internal.model.hmm.HmmModel;
import org.neuroengine.speech.internal.model.hmm.HmmSettings;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionModel;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionSettings;
import org.neuroengine.speech.internal.model.reconstruction.ReconstructionTraining;
import org.neuroengine.speech.internal.model.wav2vec.Segments;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecModel;
import org.neuroengine.speech.internal.model.wav2vec.Wav2VecSettings;
import org.neuroengine.speech.internal.pipeline.Contamination;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/** One training run, new or resumed, holding its folder's lock. */
public final class Run implements AutoCloseable {
    private static final String SIMULATED = "simulated";
    private static final List<String> LENGTHS = List.of("training.epochs", "transfer.whole_epochs");
    private final RunFolder folder;
    private final RunFolder.Request request;
    private final FolderLock lock;

    /** The test trials, their scores, and what a report can draw of them. */
    public record Result(List<Trial> trials, Metrics metrics, List<Figure> figures) {}

    /** Refuses a folder that holds anything, unless it is to be resumed with the same settings. */
    public Run(RunFolder folder, RunFolder.Request asked, boolean resume) {
        this.folder = folder;
        request = new RunFolder.Request(settled(asked), asked.data());
        if (resume && folder.isStarted()) {
            List<String> changed = new ArrayList<>(folder.readRequest().recipe().differences(request.recipe()));
            changed.removeAll(LENGTHS);
            if (!changed.isEmpty()) {
                throw new BadInputException(
                        "%s: it was started with another %s. Resume it unchanged, or choose another --out.",
                        folder.path(), Names.list(changed));
            }
        } else if (!FolderLock.isUnused(folder.path())) {
            throw new BadInputException(
                    "%s: this exists already. %s",
                    folder.path(),
                    folder.isStarted() ? "Add --resume, or choose another --out." : "Choose another --out.");
        }
        lock = FolderLock.take(folder.path());
    }

    /** The simulated participant's grid is known, and a run may be resumed or decoded from another folder. */
    private static Recipe settled(RunFolder.Request request) {
        Recipe recipe = request.recipe().withAbsolutePaths();
        boolean known = request.data().isEmpty()
                && recipe.pipeline().grid() == null
                && recipe.pipeline().channels().isEmpty();
        return known ? recipe.with("pipeline.grid", Simulation.DEFAULT.grid().toString()) : recipe;
    }

    public Result train(Context context) {
        Recipe recipe = request.recipe();
        ModelSettings kind = recipe.model();
        if (recipe.transfer().from() != null
                && (kind instanceof HmmSettings || kind instanceof ReconstructionSettings)) {
            throw new BadInputException("--from works with the encoder-decoder, CTC and wav2vec, not with this model.");
        }
        List<Path> data = request.data().isEmpty() ? List.of(simulate(context)) : request.data();
        List<Trial> trials = Models.usable(
                recipe,
                Split.ofSubjects(
                        DataSet.read(data, recipe.data().defaults(), context),
                        recipe.data().subjects()),
                context);
        Split split = kind instanceof Wav2VecSettings
                ? Segments.split(trials, recipe, context)
                : new Splitter(recipe.data(), recipe.training().seed(), context).split(trials);
        // Bad data is refused before this and leaves the folder free. A checkpoint may yet refuse a resumed run.
        Runnable started = () -> {
            if (!Files.exists(folder.checkpoint())) {
                folder.write(request);
            }
        };
        Job job = Job.prepare(recipe, split, folder, started, context);
        Model.Outcome outcome = kind instanceof ReconstructionSettings ? reconstruct(job) : learn(job);
        if (!outcome.table().isEmpty()) {
            WholeFile.write(folder.predictions(), outcome.table());
        }
        Metrics metrics = Metrics.of(outcome.scores(), job.provenance(), split.test(), context.device());
        folder.write(request);
        folder.write(metrics);
        return new Result(split.test(), metrics, outcome.figures());
    }

    /** The scores are those of the model as it is saved. */
    private Model.Outcome learn(Job job) {
        ModelSettings kind = job.recipe().model();
        ModelFile file = kind instanceof EncoderDecoderSettings
                ? EncoderDecoderModel.train(job)
                : kind instanceof CtcSettings
                        ? CtcModel.train(job)
                        : kind instanceof HmmSettings ? HmmModel.train(job) : Wav2VecModel.train(job);
        file.write(folder.model());
        try (Model model = Models.open(file, job.context().device())) {
            return model.test(job.split().test(), job.context());
        }
    }

    private Model.Outcome reconstruct(Job job) {
        Context context = job.context();
        ReconstructionModel.vocoder(job.recipe(), context.device()).close(); // so that bad weights are refused now
        ReconstructionTraining training = new ReconstructionTraining(job);
        ModelFile file = training.train();
        file.write(folder.model());
        try (ReconstructionModel model = new ReconstructionModel(file, context.device())) {
            Model.Outcome outcome = model.test(job.split().test(), training.leftOut(), context);
            List<Figure> figures = new ArrayList<>(outcome.figures());
            for (int subject = 0;
                    subject < job.frontEnd().subjects().size()
                            && !job.recipe().data().validation();
                    subject++) {
                Contamination.of(
                                job.split()
                                        .ofSubject(job.frontEnd().subjects().get(subject))
                                        .train(),
                                job.frontEnd().pipeline(subject).electrodes().used(),
                                context)
                        .ifPresent(check -> {
                            figures.addAll(check.figures());
                            if (!check.flagged().isEmpty()) {
                                context.notice(
                                        "The voice itself is in the channels %s, so these scores may not come from the brain. --set pipeline.exclude leaves them out.",
                                        Names.list(check.flagged()));
                            }
                        });
            }
            return new Model.Outcome(outcome.scores(), outcome.table(), figures);
        }
    }

    private Path simulate(Context context) {
        Path participant = folder.path().resolve(SIMULATED);
        context.notice("No data was given, so this run uses a simulated participant, kept in %s.", participant);
        if (!Files.exists(participant.resolve(Simulator.TABLE))) {
            folder.write(request);
            new Simulator(Simulation.DEFAULT).write(participant, context);
        }
        return participant;
    }

    @Override
    public void close() {
        lock.close();
    }
}
