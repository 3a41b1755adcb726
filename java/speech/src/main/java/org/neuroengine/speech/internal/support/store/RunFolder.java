package org.neuroengine.speech.internal.support.store;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;

/** The files of one run. */
public record RunFolder(Path path) {
    public static final String MODEL = "model.safetensors";

    public Path model() {
        return path.resolve(MODEL);
    }

    public Path checkpoint() {
        return path.resolve("checkpoint.safetensors");
    }

    public Path recipe() {
        return path.resolve("recipe.yaml");
    }

    public Path history() {
        return path.resolve("history.csv");
    }

    public Path predictions() {
        return path.resolve("predictions.tsv");
    }

    public Path metrics() {
        return path.resolve("metrics.json");
    }

    public Path report() {
        return path.resolve("report.html");
    }

    public Path requestFile() {
        return path.resolve("run.json");
    }

    public boolean isStarted() {
        return Files.exists(requestFile());
    }

    /** Whether it holds a model or a checkpoint, which other inputs must not overwrite or continue. */
    public boolean hasLearnt() {
        String[] names = requireNonNullElse(path.toFile().list(), new String[0]);
        return isStarted() && Stream.of(names).anyMatch(name -> name.matches("(model|checkpoint.*)\\.safetensors"));
    }

    public Metrics readMetrics() {
        return readVersioned(metrics(), Metrics.VERSION, Metrics.class);
    }

    /** Reads JSON that has a {@code format_version}. */
    public static <T> T readVersioned(Path file, int newest, Class<T> type) {
        String json = TextFile.read(file);
        Archive.requireKnown(
                file,
                Documents.parse(file, json, JsonNode.class)
                        .path("format_version")
                        .asInt(),
                newest);
        return Documents.parse(file, json, type);
    }

    public void write(Metrics metrics) {
        WholeFile.write(metrics(), Documents.prettyJson(metrics));
    }

    /** A row for each epoch; a measure that was not taken leaves its cell empty. */
    public void writeHistory(List<Map<String, Double>> rows) {
        List<String> columns =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
        TableText table = new TableText(',', columns);
        rows.forEach(row -> table.row(columns.stream()
                .map(column -> row.getOrDefault(column, Double.NaN).floatValue())
                .toList()));
        WholeFile.write(history(), table.toString());
    }
}
