package org.neuroengine.speech.internal.run;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.pipeline.Electrodes;
import org.neuroengine.speech.internal.pipeline.FormerChannels;
import org.neuroengine.speech.internal.pipeline.PipelineFit;
import org.neuroengine.speech.internal.pipeline.PipelineSettings;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Trainer;

/**
 * Finds the channels that a resumed run was started with. Releases choose channels differently, and a network can go on
 * only with its own.
 */
final class StartingChannels {
    private final RunFolder folder;
    private final PipelineSettings settings;
    private final Split split;
    private final Context silent;

    StartingChannels(RunFolder folder, PipelineSettings settings, Split split, Context context) {
        this.folder = folder;
        this.settings = settings;
        this.split = split;
        silent = new Context(context.device(), context.threads(), Audience.SILENT);
    }

    /** By subject. Empty if a new run would take the same, or if they cannot be found. */
    Map<String, Electrodes> find() {
        if (!folder.hasLearnt() || settings.features() != null) {
            return Map.of();
        }
        Map<String, Electrodes> fresh = ofEachSubject(trials -> PipelineFit.electrodes(settings, trials, silent));
        Map<String, Electrodes> started = Files.exists(folder.model()) ? ofModel() : ofCheckpoint(fresh);
        return used(started).equals(used(fresh)) ? Map.of() : started;
    }

    private Map<String, Electrodes> ofModel() {
        Map<String, Electrodes> started = new LinkedHashMap<>();
        FrontEnd frontEnd = ModelArchive.read(folder.model()).frontEnd();
        frontEnd.pipelines().forEach((subject, pipeline) -> started.put(subject, pipeline.electrodes()));
        return started;
    }

    private Map<String, Electrodes> ofCheckpoint(Map<String, Electrodes> fresh) {
        if (Request.readInputs(folder).isPresent() || !Files.exists(folder.checkpoint())) {
            return Map.of();
        }
        String stored = Trainer.fingerprintOf(folder.checkpoint());
        if (fits(fresh, stored)) {
            return fresh;
        }
        for (FormerChannels way : FormerChannels.values()) {
            Map<String, Electrodes> chosen = ofEachSubject(trials -> way.choose(settings, trials, silent));
            if (fits(chosen, stored)) {
                return chosen;
            }
        }
        return Map.of();
    }

    /** Empty where the settings cannot be met in this way, as when a grid would lack a channel. */
    private Map<String, Electrodes> ofEachSubject(Function<List<Trial>, Electrodes> choice) {
        Map<String, Electrodes> chosen = new LinkedHashMap<>();
        try {
            Trial.bySubject(split.train()).forEach((subject, trials) -> chosen.put(subject, choice.apply(trials)));
        } catch (BadInputException e) {
            return Map.of();
        }
        return chosen;
    }

    private boolean fits(Map<String, Electrodes> chosen, String stored) {
        List<List<List<String>>> origins = new ArrayList<>();
        try {
            for (Map.Entry<String, Electrodes> own : chosen.entrySet()) {
                origins.add(PipelineFit.unscaled(settings, split.ofSubject(own.getKey()), own.getValue(), silent)
                        .origins());
            }
        } catch (BadInputException e) {
            return false; // a run cannot have started with channels that the pipeline refuses
        }
        return Job.fingerprint(origins, split.train()).equals(stored);
    }

    private static List<List<String>> used(Map<String, Electrodes> bySubject) {
        return bySubject.values().stream().map(Electrodes::used).toList();
    }
}
