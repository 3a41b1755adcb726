package org.neuroengine.speech.internal.run;

import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.training.Trainer;

/** Refuses to go on with a run whose settings or inputs are not those that it was started with. It writes nothing. */
final class Resumption {
    private static final List<String> LENGTHS = List.of("training.epochs", "training.updates", "transfer.whole_epochs");

    private static final String CHANGED =
            "%s: the training data has changed since it was started: %s. Restore that, or choose another --out.";

    private Resumption() {}

    /** Only its length may change. */
    static void requireSameSettings(RunFolder folder, Recipe recipe) {
        List<String> changed = new ArrayList<>(Request.read(folder).recipe().differences(recipe));
        changed.removeAll(LENGTHS);
        if (!changed.isEmpty()) {
            throw new BadInputException(
                    "%s: it was started with another %s. Resume it unchanged, or choose another --out.",
                    folder.path(), Names.list(changed));
        }
    }

    static void requireSameInputs(Job job, Fingerprint inputs) {
        RunFolder folder = job.folder();
        if (!folder.hasLearnt()) {
            return;
        }
        Optional<Fingerprint> stored = Request.readInputs(folder);
        if (stored.isEmpty()) {
            requireSameOutline(job);
            return;
        }
        List<String> changed = inputs.differences(stored.get());
        if (!changed.isEmpty()) {
            throw new BadInputException(CHANGED, folder.path(), Names.list(changed));
        }
    }

    /** A run of the first release has no fingerprint, and that release found other trials in some files. */
    private static void requireSameOutline(Job job) {
        RunFolder folder = job.folder();
        List<String> changed = changedSinceItsModel(job);
        boolean sameTrials = !Files.exists(folder.checkpoint())
                || Trainer.fingerprintOf(folder.checkpoint()).equals(job.fingerprint());
        if (!sameTrials) {
            refuseIfReadDifferently(job);
        }
        if (!changed.isEmpty() || !sameTrials) {
            throw new BadInputException(
                    CHANGED + " " + Fingerprint.READ_DIFFERENTLY,
                    folder.path(),
                    changed.isEmpty() ? "trials, text or channels" : Names.list(changed));
        }
        job.context()
                .notice(
                        "The release that started this run recorded little of its inputs. If any has changed, start a new run.");
    }

    private static void refuseIfReadDifferently(Job job) {
        for (Source source : Trial.bySource(job.split().train()).keySet()) {
            String difference = differenceInReading(source);
            if (!difference.isEmpty()) {
                throw new BadInputException(
                        "%s: its trials are not those that it was started with. %s has %s. Finish the run with the release that started it, or choose another --out for a correct one.",
                        job.folder().path(), source.name(), difference);
            }
        }
    }

    /** Empty if none is known. */
    private static String differenceInReading(Source source) {
        try (Recording recording = source.open()) {
            Contents contents = recording.contents();
            if (!contents.bad().isEmpty()) {
                return "spans marked as bad, which this release leaves out and the first trained on";
            }
            boolean even = contents.extras().timeline().anchors().isEmpty();
            return even ? "" : "uneven timestamps, which this release follows and the first did not";
        }
    }

    /** For a run that has no fingerprint: what its saved model can tell. */
    private static List<String> changedSinceItsModel(Job job) {
        if (!Files.exists(job.folder().model())) {
            return List.of();
        }
        ModelFile model = ModelArchive.read(job.folder().model());
        FrontEnd then = model.frontEnd();
        FrontEnd now = job.frontEnd();
        List<String> changed = new ArrayList<>();
        if (!inputRates(then).equals(inputRates(now))) {
            changed.add("rate");
        }
        if (!then.subjects().equals(now.subjects())) {
            changed.add("subject");
        }
        if (!then.days().equals(now.days())) {
            changed.add("day");
        }
        if (!model.provenance().seen().keySet().equals(job.provenance().seen().keySet())) {
            changed.add("recordings");
        }
        if (!encoderDigest(then).equals(encoderDigest(now))) {
            changed.add("pipeline.features");
        }
        return changed;
    }

    private static List<Double> inputRates(FrontEnd frontEnd) {
        return frontEnd.pipelines().values().stream().map(Pipeline::inputRate).toList();
    }

    private static String encoderDigest(FrontEnd frontEnd) {
        Digest digest = new Digest();
        if (frontEnd.encoder() != null) {
            for (HostTensor tensor : new TreeMap<>(frontEnd.encoder().weights()).values()) {
                digest.add(FloatBuffer.wrap(tensor.values()));
            }
        }
        return digest.hex();
    }
}
