package org.neuroengine.cli.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.study.Findings;

/** The page and the summary of an experiment. */
public final class StudyReport {
    private StudyReport() {}

    public static List<String> lines(Findings findings) {
        String measure = findings.measure();
        return Stream.of(
                        findings.groups().stream()
                                .map(group -> group.name() + ": " + Summary.label(measure) + " "
                                        + Summary.value(measure, group.mean()) + " (chance "
                                        + Summary.value(measure, group.chance()) + "), the mean of "
                                        + group.scores().size() + " runs" + Summary.simulated(findings.simulated())),
                        findings.wilcoxon().stream()
                                .map(test -> "Is " + String.join(" better than ", test.groups()) + "? Adjusted p = "
                                        + Summary.p(test.adjustedP())),
                        Stream.of(unfinished(findings)).filter(line -> !line.isEmpty()))
                .flatMap(lines -> lines)
                .toList();
    }

    private static String unfinished(Findings findings) {
        return findings.failed().size() + findings.pending() == 0
                ? ""
                : findings.failed().size() + " jobs failed and " + findings.pending()
                        + " have not run, so these figures are incomplete.";
    }

    public static void write(Path file, Findings findings) {
        String measure = findings.measure();
        List<Html> sections = new ArrayList<>();
        boolean numeric =
                findings.groups().stream().allMatch(group -> group.value().matches("[\\d.]+"));
        Html chart = findings.groups().isEmpty() ? Html.of("") : numeric ? curves(findings) : boxes(findings);
        sections.add(Html.section(
                Summary.label(measure),
                ("A run is one held-out block and seed, and every condition has the same ones. " + unfinished(findings))
                        .strip(),
                Html.of(
                        "%s %s",
                        chart,
                        Html.table(
                                List.of("Condition", "Runs", "Mean", "Median", "Chance"),
                                findings.groups().stream()
                                        .map(group -> List.of(
                                                group.name(),
                                                group.scores().size(),
                                                Summary.value(measure, group.mean()),
                                                Summary.value(measure, BoxPlot.quantile(group.values(), 0.5)),
                                                Summary.value(measure, group.chance())))))));
        sections.add(tests(
                "Paired tests",
                "Wilcoxon's signed-rank test that the first is better, adjusted by Holm and Bonferroni. Stars over a condition that is in only one test mark p below 0.05, 0.005 and 0.0005.",
                findings.wilcoxon()));
        sections.add(tests("All conditions", "Kruskal and Wallis's test that any differs.", findings.kruskalWallis()));
        sections.add(tests("Each two", "Dunn's two-sided test, adjusted by Holm and Bonferroni.", findings.dunn()));
        if (!findings.failed().isEmpty()) {
            sections.add(Html.section(
                    "Failed jobs",
                    "The same command tries them again.",
                    Html.table(
                            List.of("Job", "Reason"),
                            findings.failed().entrySet().stream().map(job -> List.of(job.getKey(), job.getValue())))));
        }
        Html.writePage(file, findings.title(), findings.simulated(), sections);
    }

    private static Html boxes(Findings findings) {
        return new BoxPlot(
                        Summary.label(findings.measure()),
                        findings.groups().stream()
                                .map(group -> new BoxPlot.Box(
                                        group.name(),
                                        group.values(),
                                        group.chance(),
                                        mark(findings.wilcoxon(), group.name())))
                                .toList())
                .html();
    }

    /** A test's stars stand over the one of its conditions that is in no other test, the second if neither is. */
    private static String mark(List<Findings.Comparison> tests, String name) {
        List<String> all =
                tests.stream().flatMap(test -> test.groups().stream()).toList();
        return tests.stream()
                .filter(test -> test.groups().stream()
                        .filter(group -> Collections.frequency(all, group) == 1)
                        .reduce((first, second) -> second)
                        .equals(Optional.of(name)))
                .map(test -> stars(test.adjustedP()))
                .findFirst()
                .orElse("");
    }

    private static String stars(double p) {
        long count = Stream.of(0.05, 0.005, 0.0005).filter(level -> p < level).count();
        return count == 0 ? "n.s." : "*".repeat((int) count);
    }

    private static Html curves(Findings findings) {
        BiFunction<List<Findings.Group>, ToDoubleFunction<Findings.Group>, double[]> each =
                (groups, value) -> groups.stream()
                        .sorted(Comparator.comparingDouble(group -> Double.parseDouble(group.value())))
                        .mapToDouble(value)
                        .toArray();
        List<List<Findings.Group>> conditions = List.copyOf(findings.groups().stream()
                .collect(Collectors.groupingBy(Findings.Group::condition, LinkedHashMap::new, Collectors.toList()))
                .values());
        ToDoubleFunction<Findings.Group> x = group -> Double.parseDouble(group.value());
        return Html.row(Stream.of(
                new LineChart(
                                "Mean",
                                findings.sweep(),
                                Stream.concat(
                                                conditions.stream()
                                                        .map(groups -> new LineChart.Line(
                                                                groups.get(0).condition(),
                                                                each.apply(groups, x),
                                                                each.apply(groups, Findings.Group::mean))),
                                                Stream.of(new LineChart.Line(
                                                        "chance",
                                                        each.apply(conditions.get(0), x),
                                                        each.apply(conditions.get(0), Findings.Group::chance))))
                                        .toList())
                        .html(),
                boxes(findings)));
    }

    private static Html tests(String title, String explanation, List<Findings.Comparison> tests) {
        return tests.isEmpty()
                ? Html.of("")
                : Html.section(
                        title,
                        explanation,
                        Html.table(
                                List.of("Conditions", "n", "Statistic", "p", "Adjusted p"),
                                tests.stream()
                                        .map(test -> List.of(
                                                String.join(", ", test.groups()),
                                                test.n(),
                                                String.format(Locale.ROOT, "%.2f", test.statistic()),
                                                Summary.p(test.p()),
                                                Summary.p(test.adjustedP())))));
    }
}
