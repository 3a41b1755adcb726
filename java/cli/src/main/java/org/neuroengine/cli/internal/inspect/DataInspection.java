package org.neuroengine.cli.internal.inspect;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Names;
import org.neuroengine.speech.internal.data.DataSet;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;

/** A data set's trials, blocks, words and problems. */
public record DataInspection(
        List<Row> trials,
        List<Block> blocks,
        List<String> vocabulary,
        double minutes,
        boolean simulated,
        List<String> problems)
        implements Inspection {
    /** A trial; its block is a number where it can be. */
    public record Row(
            String recording, double onset, double duration, String text, Object block, String subject, double rate) {}

    /** {@code labelled} counts the trials that have text. */
    public record Block(Object block, int trials, long labelled, double minutes) {}

    public static DataInspection of(Path data, @Nullable Double rate, Context context) {
        Set<String> problems = new LinkedHashSet<>();
        List<Trial> trials = DataSet.read(
                List.of(data), rate, context, problem -> problems.add(String.valueOf(problem.getMessage())));
        List<Row> rows = trials.stream()
                .map(trial -> new Row(
                        String.valueOf(trial.source().file().getFileName()),
                        trial.span().start(),
                        Math.rint(trial.span().duration() * 1e9) / 1e9,
                        trial.text(),
                        label(trial.block()),
                        trial.subject(),
                        trial.source().rate()))
                .toList();
        List<Block> blocks = Split.blocks(trials).stream()
                .map(name -> {
                    List<Trial> block = Split.select(trials, List.of(name));
                    return new Block(
                            label(name),
                            block.size(),
                            block.stream()
                                    .filter(trial -> !trial.words().isEmpty())
                                    .count(),
                            minutes(block));
                })
                .toList();
        List<String> words = trials.stream()
                .flatMap(trial -> trial.words().stream())
                .distinct()
                .sorted()
                .toList();
        return new DataInspection(
                rows,
                blocks,
                words,
                minutes(trials),
                trials.stream().anyMatch(trial -> trial.source().simulated()),
                List.copyOf(problems));
    }

    private static Object label(String block) {
        return block.matches("\\d{1,9}") ? Integer.valueOf(block) : block;
    }

    private static double minutes(List<Trial> trials) {
        return trials.stream().mapToDouble(trial -> trial.span().duration()).sum() / 60;
    }

    @Override
    public String text() {
        StringBuilder text = new StringBuilder(Inspection.line(
                "%d %strials in %d blocks, %.1f minutes, %d problems",
                trials.size(), simulated ? "simulated " : "", blocks.size(), minutes, problems.size()));
        text.append(Inspection.line("%d words: %s", vocabulary.size(), Names.list(vocabulary)));
        text.append(Inspection.line("%-10s %8s %9s %8s", "block", "trials", "labelled", "minutes"));
        blocks.forEach(block -> text.append(Inspection.line(
                "%-10s %8d %9d %8.1f", block.block(), block.trials(), block.labelled(), block.minutes())));
        return text.toString();
    }
}
