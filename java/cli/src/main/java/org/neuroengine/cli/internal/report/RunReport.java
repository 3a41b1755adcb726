package org.neuroengine.cli.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.text.TextFile;
import org.neuroengine.speech.internal.Alignment;
import org.neuroengine.speech.internal.store.Metrics;
import org.neuroengine.speech.internal.store.RunFolder;

/** {@code report.html} of a training run. */
public final class RunReport {
    private RunReport() {}

    public static void write(RunFolder folder) {
        Metrics metrics = folder.readMetrics();
        Html.writePage(
                folder.report(),
                "Run " + folder.path().toAbsolutePath().normalize().getFileName(),
                metrics.simulated(),
                List.of(
                        scores(metrics),
                        curves(Table.read(folder.history(), "epoch"), metrics),
                        sentences(Table.read(folder.predictions(), "prediction")),
                        Html.section(
                                "Recipe",
                                "Give it to train --recipe to repeat this run.",
                                Html.of("<pre>%s</pre>", TextFile.read(folder.recipe())))));
    }

    private static Html scores(Metrics metrics) {
        Html cards = Html.join(metrics.test().keySet().stream()
                .map(key -> Html.of(
                        "<div class='card'>%s<b>%s</b>chance %s</div>",
                        Summary.label(key),
                        Summary.value(metrics.test().get(key)),
                        Summary.value(metrics.chance().get(key)))));
        return Html.section(
                "Scores",
                "On " + Summary.trials(metrics) + ", computed on " + metrics.device()
                        + ". Chance is the score of the same outputs dealt to the trials at random.",
                Html.of("<div class='row'>%s</div>", cards));
    }

    private static Html curves(Table history, Metrics metrics) {
        Html charts = Html.join(history.columns().stream().skip(1).map(column -> {
            List<Table.Row> rows = history.rows().stream()
                    .filter(row -> !row.text(column).isEmpty())
                    .toList();
            double[] epochs = rows.stream()
                    .mapToDouble(row -> Double.parseDouble(row.text("epoch")))
                    .toArray();
            double[] values = rows.stream()
                    .mapToDouble(row -> Double.parseDouble(row.text(column)))
                    .toArray();
            String measure = column.replaceFirst("^test_", "");
            List<LineChart.Line> lines = new ArrayList<>(
                    List.of(new LineChart.Line(measure.equals(column) ? "training" : "held out", epochs, values)));
            Double chance = metrics.chance().get(measure);
            if (chance != null) {
                lines.add(new LineChart.Line(
                        "chance", new double[] {0, history.rows().size()}, new double[] {chance, chance}));
            }
            return new LineChart(Summary.label(measure), "epoch", lines).html();
        }));
        return Html.section(
                "Learning curves",
                "The held-out curve is for looking at only: the scores above are those of the last epoch.",
                Html.of("<div class='row'>%s</div>", charts));
    }

    private static Html sentences(Table predictions) {
        Html table = Html.table(
                List.of("Block", "Said", "Decoded", "Errors"),
                predictions.rows().stream()
                        .map(row -> List.of(
                                row.text("block"),
                                row.text("text"),
                                Html.join(Alignment.of(words(row.text("text")), words(row.text("prediction"))).stream()
                                        .map(RunReport::marked)),
                                Summary.value(Double.parseDouble(row.text("wer"))))));
        return Html.section(
                "Held-out sentences", "A word that was missed is struck out, and a wrong one is highlighted.", table);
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
