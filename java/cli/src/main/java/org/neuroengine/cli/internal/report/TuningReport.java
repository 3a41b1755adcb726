package org.neuroengine.cli.internal.report;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.study.Tuning;
import org.neuroengine.speech.internal.support.scoring.Metrics;

/** The page and the summary of a search. */
public final class TuningReport {
    private TuningReport() {}

    private static Metrics best(Tuning.Outcome outcome) {
        return requireNonNull(
                outcome.attempts().get(outcome.bestTrial() - 1).result().metrics());
    }

    public static String summary(Tuning.Outcome outcome) {
        String measure = outcome.measure();
        long failed = outcome.attempts().stream()
                .filter(attempt -> attempt.result().metrics() == null)
                .count();
        return "Trial " + outcome.bestTrial() + " of " + outcome.attempts().size()
                + (failed == 0 ? "" : " (" + failed + " failed)") + " was best: " + Summary.label(measure) + " "
                + Summary.value(measure, best(outcome).test().get(measure)) + " (chance "
                + Summary.value(measure, best(outcome).chance().get(measure))
                + ") on the validation trials that chose it"
                + Summary.simulated(best(outcome).simulated()) + ". That is no held-out score.";
    }

    public static void write(Path file, Tuning.Outcome outcome) {
        double[] numbers = IntStream.rangeClosed(1, outcome.attempts().size())
                .asDoubleStream()
                .toArray();
        double[] scores = outcome.attempts().stream().mapToDouble(Tuning::score).toArray();
        double[] record = scores.clone();
        Arrays.parallelPrefix(
                record,
                (a, b) -> Double.isNaN(a) || (Metrics.lowerIsBetter(outcome.measure()) ? b < a : b > a) ? b : a);
        Html history = new LineChart(
                        Summary.label(outcome.measure()),
                        "trial",
                        List.of(
                                new LineChart.Line("each trial", numbers, scores),
                                new LineChart.Line("best so far", numbers, record)))
                .html();
        Html importances = Html.table(
                List.of("Setting", "Best value", "Importance", ""),
                outcome.importances().entrySet().stream()
                        .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
                        .map(entry -> List.of(
                                entry.getKey(),
                                outcome.attempts()
                                        .get(outcome.bestTrial() - 1)
                                        .settings()
                                        .getOrDefault(entry.getKey(), ""),
                                Summary.value("", entry.getValue()),
                                Html.of("<div class='bar' style='width:%.0fpx'></div>", 400 * entry.getValue()))));
        Html.writePage(
                file,
                "Tuning",
                best(outcome).simulated(),
                List.of(
                        Html.section("History", summary(outcome), Html.row(Stream.of(history))),
                        Html.section(
                                "Importances",
                                "Each setting's share of the variance that the settings explain one by one, by fANOVA. It takes dozens of trials to mean much.",
                                importances),
                        Html.section(
                                "Best recipe",
                                "This is best.yaml.",
                                Html.of("<pre>%s</pre>", outcome.best().toYaml()))));
    }
}
