package org.neuroengine.cli.internal.inspect;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cli.internal.report.Summary;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Request;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** A run or a model file. An unfinished run has only its recipe. */
public record RunInspection(
        boolean finished,
        Recipe recipe,
        long weights,
        List<String> channels,
        List<String> vocabulary,
        boolean simulated,
        int adaptedTrials,
        @Nullable Metrics metrics)
        implements Inspection {
    public static RunInspection of(Path path) {
        RunFolder folder = new RunFolder(path);
        if (folder.isStarted() && !Files.exists(folder.model())) {
            Request request = Request.read(folder);
            return new RunInspection(
                    false,
                    request.recipe(),
                    0,
                    List.of(),
                    List.of(),
                    request.data().isEmpty(),
                    0,
                    null);
        }
        ModelFile model = ModelArchive.read(path);
        long weights = model.weights().values().stream()
                .mapToLong(tensor -> tensor.values().length)
                .sum();
        Metrics metrics = Files.exists(folder.metrics()) ? folder.readMetrics() : null;
        return new RunInspection(
                true,
                model.recipe(),
                weights,
                model.frontEnd().pipeline(0).electrodes().used(),
                model.details()
                        .path("vocabulary")
                        .valueStream()
                        .map(JsonNode::asText)
                        .toList(),
                model.provenance().simulated(),
                requireNonNullElse(model.provenance().adaptedTrials(), 0),
                metrics);
    }

    @Override
    public String text() {
        String head = finished
                ? Inspection.line(
                        "A model of %,d weights and %d channels%s",
                        weights, channels.size(), simulated ? ", trained on simulated data" : "")
                : Inspection.line("An unfinished run: train --resume goes on with it");
        String adapted = adaptedTrials == 0
                ? ""
                : Inspection.line("It has since adapted to %,d trials, which are no longer held out", adaptedTrials);
        return head + adapted + (metrics == null ? "" : String.join("\n", Summary.lines(metrics)) + "\n") + "\n"
                + recipe.toYaml();
    }
}
