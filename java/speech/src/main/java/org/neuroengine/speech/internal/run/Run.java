package org.neuroengine.speech.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Names;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.PipelineSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.store.FolderLock;
import org.neuroengine.speech.internal.store.Metrics;
import org.neuroengine.speech.internal.store.RunFolder;
import org.neuroengine.speech.internal.text.TextTraining;

/** One training run, new or resumed, holding its folder's lock. */
public final class Run implements AutoCloseable {
    private static final String SIMULATED = "simulated";

    private final RunFolder folder;
    private final RunFolder.Request request;
    private final FolderLock lock;

    /** Refuses a folder that holds anything, unless it is to be resumed with the same settings. */
    public Run(RunFolder folder, RunFolder.Request request, boolean resume) {
        this.folder = folder;
        this.request = request;
        if (resume && folder.isStarted()) {
            List<String> changed = new ArrayList<>(folder.readRequest().recipe().differences(withGrid(request)));
            changed.remove("training.epochs");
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
        lock = new FolderLock(folder.path());
    }

    /** The simulated participant's grid is known. */
    private static Recipe withGrid(RunFolder.Request request) {
        PipelineSettings pipeline = request.recipe().pipeline();
        boolean known = request.data().isEmpty()
                && pipeline.grid() == null
                && pipeline.channels().isEmpty();
        return known
                ? request.recipe()
                        .with(Map.of("pipeline.grid", Simulation.DEFAULT.grid().toString()))
                : request.recipe();
    }

    public Metrics train(Context context) {
        Recipe recipe = withGrid(request);
        RunFolder.Request settled = new RunFolder.Request(recipe, request.data());
        List<Path> data = request.data().isEmpty() ? List.of(simulate(settled, context)) : request.data();
        List<Trial> trials = Split.labelled(DataSet.read(data, recipe.data().rate(), context), context);
        List<String> subjects = trials.stream().map(Trial::subject).distinct().toList();
        if (subjects.size() > 1) {
            throw new BadInputException(
                    "%s: it has the subjects %s, and a model is for one.", data.get(0), Names.list(subjects));
        }
        Split split = Split.of(trials, recipe.data().testBlocks(), context);
        if (recipe.data().control().equals("shuffled-labels")) {
            split = split.withShuffledLabels(recipe.training().seed());
        }
        TextTraining training = new TextTraining(recipe, split, context);
        // Bad data has been refused by now and has left the folder free. A checkpoint may yet refuse a resumed run.
        if (!Files.exists(folder.checkpoint())) {
            folder.write(settled);
        }
        Metrics metrics = training.run(folder);
        folder.write(settled);
        folder.write(metrics);
        return metrics;
    }

    private Path simulate(RunFolder.Request settled, Context context) {
        Path participant = folder.path().resolve(SIMULATED);
        context.notice("No data was given, so this run uses a simulated participant, kept in %s.", participant);
        if (!Files.exists(participant.resolve(Simulator.TABLE))) {
            folder.write(settled);
            new Simulator(Simulation.DEFAULT).write(participant, context);
        }
        return participant;
    }

    @Override
    public void close() {
        lock.close();
    }
}
