package org.neuroengine.speech.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Features;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.pipeline.PipelineFit;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/** Writes one recording's features to {@code out}, as time by channel float32, with a JSON file beside them. */
public record Preprocessing(Path file, Recipe recipe, Path out) {
    private static final int PIECE = 1 << 18;

    /** A stretch's features start at {@code firstFrame}, and at {@code onset} seconds on the recording's clock. */
    record Part(long firstFrame, double onset) {}

    record Sidecar(
            int formatVersion,
            double rate,
            long frames,
            List<String> channels,
            List<String> excluded,
            List<Part> stretches,
            Pipeline pipeline) {}

    public Preprocessing {
        if (!FileNames.extension(out).equals("npy")
                || out.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize())) {
            throw new BadInputException("--out must be a .npy file other than the recording, got %s.", out);
        }
    }

    /** Returns a line that says what was written. */
    public String write(Context context) {
        List<Trial> trials = trials(recipe.data().defaults(), context);
        new IdleSettings(recipe).tellPreprocessing(trials, context);
        Source first = trials.get(0).source();
        List<Source> sources =
                DataSet.stretches(first.file(), new DataSet.Defaults(first.rate(), first.options()), context);
        Pipeline pipeline = PipelineFit.fit(recipe.pipeline(), new Split(trials, List.of()), context);
        List<Features> features = new ArrayList<>();
        List<Part> parts = new ArrayList<>();
        long frames = 0;
        for (Source source : sources) {
            Features stretch = pipeline.features(source, List.of(), context);
            features.add(stretch);
            parts.add(new Part(frames, source.extent().start()));
            frames += stretch.length();
        }
        writeArray(features, frames, pipeline.width());
        List<String> channels = pipeline.origins().stream()
                .map(origin -> String.join("-", origin))
                .toList();
        Sidecar sidecar = new Sidecar(
                1, pipeline.rate(), frames, channels, pipeline.electrodes().excluded(), parts, pipeline);
        WholeFile.write(FileNames.sibling(out, ".json"), Documents.prettyJson(sidecar));
        return out + ": " + frames + " frames of " + pipeline.width() + " features at " + Require.plain(pipeline.rate())
                + " Hz";
    }

    private void writeArray(List<Features> features, long frames, int width) {
        int piece = Math.max(1, PIECE / width);
        WholeFile.folder(out.toAbsolutePath().resolveSibling(""));
        WholeFile.write(out, bytes -> {
            Npy.writeHeader(bytes, "f4", frames, width);
            for (Features stretch : features) {
                for (long from = 0; from < stretch.length(); from += piece) {
                    Npy.writeFloats(bytes, stretch.read(from, (int) Math.min(piece, stretch.length() - from)));
                }
            }
        });
    }

    /** They tell speech from rest. Events that do not fit the recording matter no further here. */
    private List<Trial> trials(DataSet.Defaults defaults, Context context) {
        List<BadInputException> problems = new ArrayList<>();
        List<Trial> trials = DataSet.read(List.of(file), defaults, context, problems::add);
        if (trials.isEmpty() && Files.isDirectory(file)) {
            throw problems.get(0);
        }
        if (trials.stream().map(trial -> trial.source().file()).distinct().count() > 1) {
            throw new BadInputException("%s: it holds several recordings. Name one of them.", file);
        }
        List<Trial> found = trials.isEmpty()
                ? DataSet.stretches(file, defaults, context).stream()
                        .map(source -> Trial.whole(source, new Session("", "", "", "1")))
                        .toList()
                : trials;
        problems.forEach(problem -> context.notice("%s", String.valueOf(problem.getMessage())));
        return found;
    }
}
