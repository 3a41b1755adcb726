package org.neuroengine.speech.internal.run;

import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** Refuses to go on with a run whose settings or inputs are not those that it was started with. It writes nothing. */
final class Resumption {
    private static final List<String> LENGTHS = List.of("training.epochs", "training.updates", "transfer.whole_epochs");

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
        List<String> changed = stored.isPresent() ? inputs.differences(stored.get()) : changedSinceItsModel(job);
        if (!changed.isEmpty()) {
            throw new BadInputException(
                    "%s: the training data has changed since it was started: %s. Restore that, or choose another --out.",
                    folder.path(), Names.list(changed));
        }
        if (stored.isEmpty()) {
            job.context()
                    .notice(
                            "The release that started this run recorded little of its inputs. If any has changed, start a new run.");
        }
    }

    /** For a run that has no fingerprint: what its saved model can tell. Its checkpoint checks the trials and their words. */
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
