package org.neuroengine.speech.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.FileSums;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * A digest of each input that decides a result, beside the recipe. Work is resumed only if every one is as it was.
 * They hold no path, so data may move, and no fitted value, whose last bits differ between devices.
 *
 * @param parts by a name that a refusal can use
 */
public record Fingerprint(Map<String, String> parts) {
    /** Ends a refusal of work that was begun without a fingerprint. */
    public static final String READ_DIFFERENTLY =
            "If you changed nothing, this release finds other trials in these files than the one that began the work, which can still finish it.";

    /** Of some trials, of the files that they lie in, and of the files and runs that some recipes name. */
    public static Fingerprint of(List<Trial> trials, List<Recipe> recipes, Context context) {
        Parts parts = new Parts(context);
        trials.forEach(parts::add);
        recipes.forEach(parts::addFiles);
        return parts.finish();
    }

    /** Of one run: its trials as they are split, and the channels that it found fit to use. */
    static Fingerprint of(Job job) {
        Parts parts = new Parts(job.context());
        Split split = job.split();
        for (List<Trial> trials : List.of(split.train(), split.validation(), split.test())) {
            parts.add("choice of trials", trials.size());
            trials.forEach(parts::add);
        }
        parts.addFiles(job.recipe());
        for (Pipeline pipeline : job.frontEnd().pipelines().values()) {
            parts.add("channels used", pipeline.origins());
        }
        return parts.finish();
    }

    /** The names of the parts that differ. Those that only one of the two has are from another release, and are passed over. */
    public List<String> differences(Fingerprint other) {
        List<String> changed = new ArrayList<>();
        for (Map.Entry<String, String> part : parts.entrySet()) {
            if (!part.getValue().equals(other.parts.getOrDefault(part.getKey(), part.getValue()))) {
                changed.add(part.getKey());
            }
        }
        return changed;
    }

    private static final class Parts {
        private final Map<String, Digest> digests = new LinkedHashMap<>();
        private final Set<Path> described = new HashSet<>();
        private final FileSums sums;

        Parts(Context context) {
            sums = new FileSums(context);
        }

        void add(String part, Object value) {
            digests.computeIfAbsent(part, name -> new Digest()).add(value.toString());
        }

        /** Java's releases print some doubles differently, so none is printed. */
        void add(Trial trial) {
            Source source = trial.source();
            add("rate", Double.doubleToLongBits(source.rate()));
            add("choice of trials", trial.fingerprint());
            add("text", trial.words());
            add("published part", trial.part().name());
            add("subject", trial.subject());
            add("day", trial.session().day());
            add("block", trial.block());
            add("task", trial.session().task());
            add("simulated", source.simulated());
            add("audio", sum(source.audio()) + source.options().microphone());
            add("audio", Double.doubleToLongBits(source.audioOnset()));
            add("phonemes", sum(source.phonemes()) + source.options().tier() + trial.targets());
            add("recordings", sums.of(source.file()) + source.options().series());
            add("layout", source.options().layout());
            if (described.add(source.file())) {
                addWhatItSays(source);
            }
        }

        /** Samples, the mains frequency and the types and marks of channels may lie in other files than the one that is named. */
        private void addWhatItSays(Source source) {
            try (Recording recording = source.open()) {
                for (Path file : recording.contents().extras().files()) {
                    add("recordings", sums.of(file));
                }
                add(
                        "mains frequency",
                        Double.doubleToLongBits(recording.contents().extras().mainsHz()));
                for (Channel channel : recording.contents().channels()) {
                    Site site = channel.site();
                    add("channel marks", channel.name() + " " + site.fault().isEmpty());
                    add("channel types", site.kind() + " " + site.group());
                }
            }
        }

        void addFiles(Recipe recipe) {
            for (Map.Entry<String, Path> named : recipe.files().entrySet()) {
                Path file = named.getValue();
                add(named.getKey(), sums.of(Files.isDirectory(file) ? new RunFolder(file).model() : file));
            }
        }

        private String sum(@Nullable Path file) {
            return file == null ? "" : sums.of(file);
        }

        Fingerprint finish() {
            Map<String, String> parts = new LinkedHashMap<>();
            digests.forEach((name, digest) -> parts.put(name, digest.hex().substring(0, 16)));
            return new Fingerprint(parts);
        }
    }
}
