package org.neuroengine.speech.internal.data;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Names;

/** The trials to learn from and those held out. No training trial shares a sample with a test trial. */
public record Split(List<Trial> train, List<Trial> test) {
    /** 05 and 5.0 are block 5. */
    static String blockName(String typed) {
        return typed.matches("\\d+([.,]0*)?") ? new BigInteger(typed.replaceAll("[.,].*", "")).toString() : typed;
    }

    /** In natural order. */
    public static List<String> blocks(List<Trial> trials) {
        return trials.stream()
                .map(Trial::block)
                .distinct()
                .sorted(Names.NATURAL)
                .toList();
    }

    /** The trials of some blocks, or all if none is named. */
    public static List<Trial> select(List<Trial> trials, List<String> named) {
        List<String> wanted = named.stream().map(Split::blockName).toList();
        List<String> blocks = blocks(trials);
        for (String block : wanted) {
            if (!blocks.contains(block)) {
                throw new BadInputException(
                        "--test-blocks: there is no block %s to use. The blocks are %s.", block, Names.list(blocks));
            }
        }
        return wanted.isEmpty()
                ? trials
                : trials.stream()
                        .filter(trial -> wanted.contains(trial.block()))
                        .toList();
    }

    /** The trials that have words, which must be some. */
    public static List<Trial> labelled(List<Trial> trials, Context context) {
        List<Trial> labelled =
                trials.stream().filter(trial -> !trial.words().isEmpty()).toList();
        if (labelled.isEmpty()) {
            throw new BadInputException(
                    "%s: no trial has any text. Give a trial table with the columns recording and text.",
                    trials.get(0).place());
        }
        if (labelled.size() < trials.size()) {
            context.notice("Leaving out %d trials without text.", trials.size() - labelled.size());
        }
        return labelled;
    }

    /** Holds out the named blocks; else the last block; else the last fifth of the only block. */
    public static Split of(List<Trial> trials, List<String> testBlocks, Context context) {
        List<String> blocks = blocks(trials);
        List<Trial> test;
        if (testBlocks.isEmpty() && blocks.size() == 1) {
            test = trials.subList(trials.size() - Math.max(1, trials.size() / 5), trials.size());
            context.notice("There is one block, so its last fifth (%d trials) is held out for testing.", test.size());
        } else {
            test = select(trials, testBlocks.isEmpty() ? blocks.subList(blocks.size() - 1, blocks.size()) : testBlocks);
        }
        Map<Path, List<Span>> heldOut = spans(test);
        List<Trial> train = trials.stream()
                .filter(trial -> heldOut.getOrDefault(trial.source().file(), List.of()).stream()
                        .noneMatch(span -> span.overlap(trial.span()) > 1e-6))
                .toList();
        if (train.isEmpty()) {
            throw new BadInputException(
                    "%s: no trial is left for training once the test trials are held out.",
                    trials.get(0).place());
        }
        if (train.size() + test.size() < trials.size()) {
            context.notice(
                    "Leaving out %d training trials that overlap test trials.",
                    trials.size() - train.size() - test.size());
        }
        return new Split(train, test);
    }

    /** By recording, the time that lies nearer to a test trial than to any training trial. */
    public Map<Path, List<Span>> testTerritory() {
        Map<Path, List<Span>> learnt = spans(train);
        Map<Path, List<Span>> territory = spans(test);
        territory.forEach((file, spans) ->
                spans.replaceAll(span -> widened(span, learnt.getOrDefault(file, List.of()))));
        return territory;
    }

    private static Span widened(Span span, List<Span> others) {
        double start = 0;
        double end = Span.FOREVER;
        for (Span other : others) {
            if (other.start() < span.start()) {
                start = Math.max(start, Math.min(span.start(), (other.end() + span.start()) / 2));
            } else {
                end = Math.min(end, Math.max(span.end(), (span.end() + other.start()) / 2));
            }
        }
        return new Span(start, end);
    }

    /** By recording. */
    public static Map<Path, List<Span>> spans(List<Trial> trials) {
        return trials.stream()
                .collect(Collectors.groupingBy(
                        trial -> trial.source().file(), Collectors.mapping(Trial::span, Collectors.toList())));
    }

    /** A control: the training trials' texts dealt out at random. */
    public Split withShuffledLabels(long seed) {
        List<String> texts = new ArrayList<>(train.stream().map(Trial::text).toList());
        Collections.shuffle(texts, new Random(Seeds.derive(seed, "labels")));
        return new Split(
                IntStream.range(0, train.size())
                        .mapToObj(i -> train.get(i).withText(texts.get(i)))
                        .toList(),
                test);
    }
}
