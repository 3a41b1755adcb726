package org.neuroengine.cli.internal.report;

import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.run.Explanation;

/** The page of {@code explain}. */
public final class ExplanationReport {
    private ExplanationReport() {}

    public static void write(Path file, List<Explanation> explanations, boolean simulated) {
        Html.writePage(
                file,
                "Electrode contributions",
                simulated,
                explanations.stream()
                        .map(explanation -> {
                            List<Explanation.Contribution> all = explanation.contributions();
                            BiFunction<String, ToDoubleFunction<Explanation.Contribution>, Html> map =
                                    (title, value) -> new ElectrodeMap(
                                                    title,
                                                    explanation.electrodes(),
                                                    all.stream()
                                                            .collect(Collectors.toMap(
                                                                    Explanation.Contribution::name,
                                                                    value::applyAsDouble)))
                                            .html();
                            List<BoxPlot.Box> regions = all.stream()
                                    .filter(each -> !each.site().region().isEmpty())
                                    .collect(Collectors.groupingBy(
                                            each -> each.site().region(), TreeMap::new, Collectors.toList()))
                                    .entrySet()
                                    .stream()
                                    .map(region -> new BoxPlot.Box(
                                            region.getKey(),
                                            region.getValue().stream()
                                                    .mapToDouble(Explanation.Contribution::gradient)
                                                    .toArray(),
                                            Double.NaN,
                                            ""))
                                    .toList();
                            return Html.section(
                                    explanation.subject().isEmpty() ? "Electrodes" : explanation.subject(),
                                    "A hollow electrode was left out. A bipolar pair counts for both of its electrodes.",
                                    Html.row(Stream.of(
                                            map.apply("Gradient norm", Explanation.Contribution::gradient),
                                            map.apply(
                                                    "Rise in the loss when zeroed", Explanation.Contribution::zeroing),
                                            regions.isEmpty()
                                                    ? Html.of("")
                                                    : new BoxPlot("Gradient norm by region", regions).html())));
                        })
                        .toList());
    }
}
