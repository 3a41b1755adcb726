package org.neuroengine.speech.internal.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.support.work.Context;

/** Decides which trials are held out, as a recipe's data section says. */
public record Splitter(DataSettings settings, long seed, Context context) {
    public Split split(List<Trial> trials) {
        List<Trial> test = hold(trials, settings.testBlocks(), 0);
        List<Trial> train = apart(trials, test);
        if (settings.validation()) { // the test trials are set aside unread, and others stand in for them
            List<Trial> hidden = test;
            test = hold(train, List.of(), 1);
            return new Split(controlled(limited(apart(train, test), test)), hidden, test);
        }
        return new Split(controlled(limited(train, test)), test);
    }

    private List<Trial> hold(List<Trial> trials, List<String> blocks, int turn) {
        if (!blocks.isEmpty()) {
            return Split.select(trials, blocks);
        }
        List<Trial> held = new ArrayList<>();
        for (List<Trial> own : Trial.bySubject(trials).values()) {
            held.addAll(settings.split().equals("words") ? oneOfEachText(own, turn) : published(own));
        }
        return held;
    }

    /** The published test part. Once that has been set aside, the last block of each day that has several stands in for it. */
    private List<Trial> published(List<Trial> trials) {
        List<Trial> test = Split.ofPart(trials, Part.TEST);
        if (!test.isEmpty() && test.size() < trials.size()) {
            context.notice("Holding out the published test part (%d trials); --test-blocks names others.", test.size());
            return test;
        }
        Map<String, List<Trial>> days = new LinkedHashMap<>();
        for (Trial trial : Split.ofPart(trials, Part.TRAIN)) {
            days.computeIfAbsent(trial.session().day(), day -> new ArrayList<>())
                    .add(trial);
        }
        List<Trial> held = new ArrayList<>();
        for (List<Trial> day : days.values()) {
            held.addAll(Split.blocks(day).size() > 1 ? lastBlock(day) : List.of());
        }
        return held.isEmpty() ? lastBlock(trials) : held;
    }

    private List<Trial> lastBlock(List<Trial> trials) {
        List<String> blocks = Split.blocks(trials);
        if (blocks.size() > 1) {
            return Split.select(trials, blocks.subList(blocks.size() - 1, blocks.size()));
        }
        int count = Math.max(1, trials.size() / 5);
        context.notice("There is one block, so its last fifth (%d trials) is held out for testing.", count);
        return trials.subList(trials.size() - count, trials.size());
    }

    /** Spread over the whole recording, and no two in a row where that can be helped. */
    private static List<Trial> oneOfEachText(List<Trial> trials, int turn) {
        Map<List<String>, List<Integer>> repeats = IntStream.range(0, trials.size())
                .boxed()
                .collect(Collectors.groupingBy(i -> trials.get(i).words(), LinkedHashMap::new, Collectors.toList()));
        repeats.values().removeIf(positions -> positions.size() < 2);
        if (repeats.isEmpty()) {
            throw new BadInputException(
                    "%s: data.split is words, and no text is said twice.",
                    trials.get(0).place());
        }
        SortedSet<Integer> chosen = new TreeSet<>();
        for (List<Integer> positions : repeats.values()) {
            double aim = ((chosen.size() + 0.5) / repeats.size() + 0.5 * turn) % 1 * trials.size();
            chosen.add(Collections.min(
                    positions,
                    Comparator.comparing((Integer i) -> chosen.contains(i - 1) || chosen.contains(i + 1))
                            .thenComparingDouble(i -> Math.abs(i - aim))));
        }
        return chosen.stream().map(trials::get).toList();
    }

    /** A copy of a recording under another name is the same recording. */
    private List<Trial> apart(List<Trial> trials, List<Trial> held) {
        Map<String, List<Trial>> byRecording = held.stream()
                .collect(Collectors.groupingBy(trial -> trial.source().identity()));
        List<Trial> rest = trials.stream()
                .filter(trial -> byRecording.getOrDefault(trial.source().identity(), List.of()).stream()
                        .noneMatch(other -> other.span().overlap(trial.span()) > 1e-6))
                .toList();
        if (!Trial.bySubject(rest).keySet().containsAll(Trial.bySubject(held).keySet())) {
            throw new BadInputException(
                    "%s: no trial is left for training once the test trials are held out.",
                    held.get(0).place());
        }
        if (rest.size() + held.size() < trials.size()) {
            context.notice(
                    "Leaving out %d training trials that overlap test trials.",
                    trials.size() - rest.size() - held.size());
        }
        return rest;
    }

    /** {@code train_blocks} counts blocks of the test trials' task. A smaller number picks some of the same blocks. */
    private List<Trial> limited(List<Trial> train, List<Trial> test) {
        Set<String> tasks = test.stream().map(trial -> trial.session().task()).collect(Collectors.toSet());
        Predicate<Trial> sameTask = trial -> tasks.contains(trial.session().task());
        Set<List<String>> kept = new HashSet<>();
        Trial.bySubject(train).forEach((subject, own) -> {
            List<String> blocks =
                    new ArrayList<>(Split.blocks(own.stream().filter(sameTask).toList()));
            if (settings.trainBlocks() > blocks.size()) {
                throw new BadInputException(
                        "data.train_blocks is %d, and there are %d to train on.",
                        settings.trainBlocks(), blocks.size());
            }
            Collections.shuffle(
                    blocks,
                    new Random(Seeds.derive(seed, "blocks " + test.get(0).block())));
            blocks.stream()
                    .limit(settings.trainBlocks() == 0 ? blocks.size() : settings.trainBlocks())
                    .forEach(block -> kept.add(List.of(subject, block)));
        });
        List<Trial> limited = train.stream()
                .filter(trial -> sameTask.test(trial)
                        ? kept.contains(List.of(trial.subject(), trial.block()))
                        : settings.otherTasks())
                .toList();
        if (limited.isEmpty()) {
            throw new BadInputException("data.other_tasks is false, and no training trial has the test trials' task.");
        }
        return limited;
    }

    private List<Trial> controlled(List<Trial> train) {
        if (!settings.control().equals("shuffled-labels")) {
            return train;
        }
        List<Trial> donors = new ArrayList<>(train);
        Collections.shuffle(donors, new Random(Seeds.derive(seed, "labels")));
        List<Trial> shuffled = new ArrayList<>();
        for (int i = 0; i < train.size(); i++) {
            Trial own = train.get(i);
            shuffled.add(own.withText(donors.get(i).text())
                    .published(own.part(), donors.get(i).targets()));
        }
        return shuffled;
    }
}
