package org.neuroengine.cli.internal.report;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.run.Run;
import org.neuroengine.speech.internal.support.scoring.Alignment;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** {@code report.html} of a training run. */
public final class RunReport {
    private static final List<String> BOUNDS = List.of(
            "linear", "brain", "upper", "permutation_95", "p_permutation", "shift", "shift_95", "p_shift", "trials");

    private RunReport() {}

    public static void write(RunFolder folder, Run.Result result) {
        Metrics metrics = result.metrics();
        List<Html> sections = new ArrayList<>(List.of(scores(metrics)));
        if (!metrics.bounds().isEmpty()) {
            sections.add(bounds(metrics));
        }
        if (Files.exists(folder.history())) {
            sections.add(curves(Table.read(folder.history(), "epoch"), metrics));
        }
        sections.addAll(Figures.sections(result.figures()));
        if (metrics.test().containsKey("wer")) {
            sections.add(sentences(result.trials(), Table.read(folder.predictions(), "prediction")));
        }
        sections.add(Html.section(
                "Recipe",
                "Give it to train --recipe to repeat this run.",
                Html.of("<pre>%s</pre>", TextFile.read(folder.recipe()))));
        Html.writePage(
                folder.report(),
                "Run " + folder.path().toAbsolutePath().normalize().getFileName(),
                metrics.simulated(),
                sections);
    }

    private static Html scores(Metrics metrics) {
        return Html.section(
                "Scores",
                "On " + Summary.trials(metrics, metrics.trials()) + ", computed on " + metrics.device()
                        + ". Chance is the score of the same outputs dealt out at random. An interval is a bootstrap over the trials.",
                Html.row(metrics.test().keySet().stream().map(key -> card(metrics, key))));
    }

    private static Html card(Metrics metrics, String key) {
        return Html.of(
                "<div class='card'>%s<b>%s</b>%s<br>chance %s%s</div>",
                Summary.label(key),
                Summary.value(key, metrics.test().get(key)),
                Summary.interval(metrics, key),
                Summary.value(key, metrics.chance().get(key)),
                metrics.beatsChance(key) ? "" : Html.of("<br><strong>%s</strong>", "No better than chance"));
    }

    private static Html bounds(Metrics metrics) {
        List<String> headings = List.of(
                "Measure",
                "Model",
                "Linear",
                "Brain input",
                "Upper",
                "Permuted, 95%",
                "p",
                "Shifted",
                "Shifted, 95%",
                "p",
                "Trials");
        return Html.section(
                "Bounds",
                "Linear is PCA and ridge regression. Upper is the true spectrogram in the reconstruction's place. Permuted pairs reconstructions with other trials, and shifted takes them from silence.",
                Html.table(headings, metrics.bounds().keySet().stream().map(key -> boundsRow(metrics, key))));
    }

    private static List<String> boundsRow(Metrics metrics, String key) {
        Map<String, Double> bounds = metrics.bounds().getOrDefault(key, Map.of());
        List<String> cells = new ArrayList<>(
                List.of(Summary.label(key), Summary.value(key, metrics.test().get(key))));
        for (String kind : BOUNDS) {
            Double value = bounds.get(kind);
            if (value != null && kind.startsWith("p_")) {
                cells.add(Summary.p(value));
            } else if (value != null && kind.equals("trials")) {
                cells.add(Require.plain(value));
            } else {
                cells.add(Summary.value(key, value));
            }
        }
        return cells;
    }

    private static Html curves(Table history, Metrics metrics) {
        return Html.section(
                "Learning curves",
                "A held-out curve is for looking at only, and chose nothing.",
                Html.row(history.columns().stream().skip(1).map(column -> curve(history, column, metrics))));
    }

    private static Html curve(Table history, String column, Metrics metrics) {
        List<Table.Row> rows = history.rows().stream()
                .filter(row -> !row.text(column).isEmpty())
                .toList();
        String measure = column.replaceFirst("^(test|validation)_", "");
        String name =
                column.startsWith("test_") ? "held out" : column.startsWith("validation_") ? "validation" : "training";
        List<LineChart.Line> lines = new ArrayList<>();
        lines.add(new LineChart.Line(name, numbers(rows, "epoch"), numbers(rows, column)));
        Double chance = metrics.chance().get(measure);
        if (chance != null) {
            lines.add(new LineChart.Line(
                    "chance", new double[] {0, history.rows().size()}, new double[] {chance, chance}));
        }
        return new LineChart(Summary.label(measure), "epoch", lines).html();
    }

    private static double[] numbers(List<Table.Row> rows, String column) {
        return rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.text(column)))
                .toArray();
    }

    /** {@code predictions} has a row for each of the trials. */
    private static Html sentences(List<Trial> trials, Table predictions) {
        Html table = Html.table(
                List.of("Block", "Said", "Decoded", "Errors"),
                IntStream.range(0, trials.size())
                        .mapToObj(
                                i -> sentence(trials.get(i), predictions.rows().get(i))));
        return Html.section(
                "Held-out sentences", "A word that was missed is struck out, and a wrong one is highlighted.", table);
    }

    private static List<Object> sentence(Trial trial, Table.Row row) {
        return List.of(
                trial.block(),
                trial.text(),
                Html.join(Alignment.of(trial.words(), words(row.text("prediction"))).stream()
                        .map(RunReport::marked)),
                Summary.value("wer", Double.parseDouble(row.text("wer"))));
    }

    private static List<String> words(String sentence) {
        return sentence.isEmpty() ? List.of() : List.of(sentence.split(" "));
    }

    private static Html marked(Alignment.Pair<String> pair) {
        String said = pair.reference();
        String decoded = pair.prediction();
        if (said != null && said.equals(decoded)) {
            return Html.of("%s", said);
        }
        return Html.of(
                "%s %s",
                said == null ? "" : Html.of("<del>%s</del>", said),
                decoded == null ? "" : Html.of("<ins>%s</ins>", decoded));
    }
}
