package org.neuroengine.speech.internal.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.statistics.RankTests;

/**
 * {@code results.json}: what an experiment's finished jobs show.
 *
 * @param wilcoxon paired by block and seed, one-sided, with Holm's correction over all of them
 * @param dunn two-sided, between the groups of one swept value, with Holm's correction
 */
public record Findings(
        int formatVersion,
        String title,
        String measure,
        String sweep,
        boolean simulated,
        List<Group> groups,
        List<Comparison> wilcoxon,
        List<Comparison> kruskalWallis,
        List<Comparison> dunn,
        Map<String, String> failed,
        int pending) {
    /** One condition at one value of the swept setting, with its scores by block and seed. */
    public record Group(String condition, String value, Map<String, Double> scores, double mean, double chance) {
        public String name() {
            return value.isEmpty() ? condition : condition + " at " + value;
        }

        public double[] values() {
            return scores.values().stream().mapToDouble(Double::doubleValue).toArray();
        }
    }

    /** A test of some groups on {@code n} scores or pairs. */
    public record Comparison(List<String> groups, int n, double statistic, double p, double adjustedP) {}

    public static Findings of(Plan plan, Path folder) {
        Map<Plan.Entry, Metrics> finished = new LinkedHashMap<>();
        Map<String, String> failed = new LinkedHashMap<>();
        plan.entries()
                .forEach(entry -> entry.task().result(folder).ifPresent(result -> {
                    if (result.metrics() == null) {
                        failed.put(entry.task().id(), String.valueOf(result.failure()));
                    } else {
                        finished.put(entry, result.metrics());
                    }
                }));
        int pending = plan.entries().size() - finished.size() - failed.size();
        String measure = plan.measure().isEmpty()
                ? finished.values().stream()
                        .flatMap(metrics -> metrics.test().keySet().stream())
                        .findFirst()
                        .orElse("")
                : plan.measure();
        finished.forEach((entry, metrics) -> {
            if (!metrics.test().containsKey(measure)) {
                failed.put(
                        entry.task().id(),
                        "It has no measure " + measure + ". "
                                + Names.suggest(measure, metrics.test().keySet()));
            }
        });
        finished.values().removeIf(metrics -> !metrics.test().containsKey(measure));
        List<Group> groups = finished.entrySet().stream()
                .collect(Collectors.groupingBy(
                        done -> List.of(done.getKey().condition(), done.getKey().value()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(members -> group(members, measure))
                .toList();
        List<Comparison> paired = new ArrayList<>();
        List<Comparison> overall = new ArrayList<>();
        List<Comparison> between = new ArrayList<>();
        for (List<Group> peers : groups.stream()
                .collect(Collectors.groupingBy(Group::value, LinkedHashMap::new, Collectors.toList()))
                .values()) {
            Map<String, Group> named = peers.stream().collect(Collectors.toMap(Group::condition, group -> group));
            plan.compare().stream()
                    .filter(named.keySet()::containsAll)
                    .forEach(pair -> paired.add(wilcoxon(
                            requireNonNull(named.get(pair.get(0))), requireNonNull(named.get(pair.get(1))), measure)));
            unpaired(peers, overall, between);
        }
        return new Findings(
                Plan.VERSION,
                plan.title(),
                measure,
                plan.sweep(),
                finished.values().stream().anyMatch(Metrics::simulated),
                groups,
                adjusted(paired),
                adjusted(overall),
                adjusted(between),
                failed,
                pending);
    }

    private static Group group(List<Map.Entry<Plan.Entry, Metrics>> members, String measure) {
        Map<String, Double> scores = new LinkedHashMap<>();
        members.forEach(done -> scores.put(
                "block " + done.getKey().block() + ", seed " + done.getKey().seed(),
                done.getValue().test().getOrDefault(measure, Double.NaN)));
        Plan.Entry first = members.get(0).getKey();
        return new Group(
                first.condition(),
                first.value(),
                scores,
                scores.values().stream()
                        .mapToDouble(Double::doubleValue)
                        .average()
                        .orElseThrow(),
                members.stream()
                        .mapToDouble(done -> done.getValue().chance().getOrDefault(measure, Double.NaN))
                        .average()
                        .orElseThrow());
    }

    private static Comparison wilcoxon(Group better, Group worse, String measure) {
        double[] differences = better.scores().entrySet().stream()
                .filter(score -> worse.scores().containsKey(score.getKey()))
                .mapToDouble(score -> (Metrics.lowerIsBetter(measure) ? 1 : -1)
                        * (score.getValue() - worse.scores().getOrDefault(score.getKey(), 0.0)))
                .toArray();
        return comparison(List.of(better, worse), differences.length, RankTests.wilcoxon(differences));
    }

    private static void unpaired(List<Group> peers, List<Comparison> overall, List<Comparison> between) {
        List<double[]> values = peers.stream().map(Group::values).toList();
        int count = values.stream().mapToInt(group -> group.length).sum();
        if (peers.size() > 1) {
            overall.add(comparison(peers, count, RankTests.kruskalWallis(values)));
        }
        for (int i = 0; i < peers.size(); i++) {
            for (int j = i + 1; j < peers.size(); j++) {
                between.add(comparison(
                        List.of(peers.get(i), peers.get(j)),
                        values.get(i).length + values.get(j).length,
                        RankTests.dunn(values, i, j)));
            }
        }
    }

    private static Comparison comparison(List<Group> groups, int n, RankTests.Result result) {
        return new Comparison(groups.stream().map(Group::name).toList(), n, result.statistic(), result.p(), result.p());
    }

    private static List<Comparison> adjusted(List<Comparison> family) {
        double[] p = RankTests.holm(family.stream().mapToDouble(Comparison::p).toArray());
        return IntStream.range(0, p.length)
                .mapToObj(i -> new Comparison(
                        family.get(i).groups(),
                        family.get(i).n(),
                        family.get(i).statistic(),
                        family.get(i).p(),
                        p[i]))
                .toList();
    }

    /** Also {@code results.tsv}, with a row for each score. */
    public void write(Path folder) {
        TableText table = new TableText('\t', List.of("condition", "value", "run", measure));
        groups.forEach(group -> group.scores()
                .forEach((run, score) -> table.row(List.of(group.condition(), group.value(), run, score))));
        WholeFile.write(folder.resolve("results.tsv"), table.toString());
        WholeFile.write(folder.resolve("results.json"), Documents.prettyJson(this));
    }
}
