package org.neuroengine.cli.internal.inspect;

import java.util.List;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Contamination;
import org.neuroengine.speech.internal.support.settings.Names;

/** A data set's trials, blocks, words and problems. */
public record DataInspection(
        List<Row> trials,
        List<Block> blocks,
        List<String> vocabulary,
        double minutes,
        boolean simulated,
        List<Subject> subjects,
        List<String> problems)
        implements Inspection {
    /** A trial; its block is a number where it can be. */
    public record Row(
            String recording, double onset, double duration, String text, Object block, String subject, double rate) {}

    /** {@code labelled} counts the trials that have text. */
    public record Block(Object block, int trials, long labelled, double minutes) {}

    /** {@code contamination} has the channels that follow the audio most closely, if that was checked. */
    public record Subject(
            String name,
            int channels,
            List<String> badChannels,
            double mainsHz,
            List<Contamination.Finding> contamination,
            List<String> contaminated) {
        static Subject of(ChannelSurvey survey) {
            Contamination check = survey.contamination();
            return new Subject(
                    survey.subject(),
                    survey.electrodes().names().size(),
                    survey.electrodes().excluded(),
                    survey.spectrum().mainsHz(),
                    check == null
                            ? List.of()
                            : check.findings().stream()
                                    .limit(Math.max(5, check.flagged().size()))
                                    .toList(),
                    check == null ? List.of() : check.flagged());
        }

        String text() {
            String head = Inspection.line(
                    "%s%d channels, %d of them bad%s",
                    name.isEmpty() ? "" : name + ": ",
                    channels,
                    badChannels.size(),
                    mainsHz == 0 ? "" : "; mains at " + (int) mainsHz + " Hz");
            return contamination.isEmpty()
                    ? head
                    : head
                            + Inspection.line(
                                    "%s (largest correlation %.3f, p = %.2g)",
                                    contaminated.isEmpty()
                                            ? "No acoustic contamination found"
                                            : "Acoustic contamination in " + Names.list(contaminated),
                                    contamination.get(0).correlation(),
                                    contamination.get(0).p());
        }
    }

    public static DataInspection of(List<Trial> trials, List<ChannelSurvey> surveys, List<String> problems) {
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
                surveys.stream().map(Subject::of).toList(),
                problems);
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
        subjects.forEach(subject -> text.append(subject.text()));
        text.append(Inspection.line("%d words: %s", vocabulary.size(), Names.list(vocabulary)));
        text.append(Inspection.line("%-10s %8s %9s %8s", "block", "trials", "labelled", "minutes"));
        blocks.forEach(block -> text.append(Inspection.line(
                "%-10s %8d %9d %8.1f", block.block(), block.trials(), block.labelled(), block.minutes())));
        return text.toString();
    }
}
