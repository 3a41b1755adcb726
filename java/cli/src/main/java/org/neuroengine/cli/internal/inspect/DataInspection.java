package org.neuroengine.cli.internal.inspect;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Contamination;
import org.neuroengine.speech.internal.run.ChannelSurvey;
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
    /** A trial; its block is a number where it can be. Its part is train or test in a published split, and else empty. */
    public record Row(
            String recording,
            double onset,
            double duration,
            String text,
            Object block,
            String subject,
            double rate,
            String day,
            String task,
            String part,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> phonemes) {
        static Row of(Trial trial) {
            return new Row(
                    trial.source().name(),
                    trial.span().start(),
                    Math.rint(trial.span().duration() * 1e9) / 1e9,
                    trial.text(),
                    label(trial.block()),
                    trial.subject(),
                    trial.source().rate(),
                    trial.session().day(),
                    trial.session().task(),
                    trial.part().label(),
                    trial.targets());
        }
    }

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
        List<Row> rows = trials.stream().map(Row::of).toList();
        Map<String, List<Trial>> byBlock = new TreeMap<>(Names.NATURAL);
        for (Trial trial : trials) {
            byBlock.computeIfAbsent(trial.block(), name -> new ArrayList<>()).add(trial);
        }
        List<Block> blocks = new ArrayList<>();
        for (Map.Entry<String, List<Trial>> block : byBlock.entrySet()) {
            List<Trial> own = block.getValue();
            long labelled =
                    own.stream().filter(trial -> !trial.words().isEmpty()).count();
            blocks.add(new Block(label(block.getKey()), own.size(), labelled, minutes(own)));
        }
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

    private long count(String part) {
        return trials.stream().filter(trial -> trial.part().equals(part)).count();
    }

    @Override
    public String text() {
        StringBuilder text = new StringBuilder(Inspection.line(
                "%d %strials in %d blocks, %.1f minutes, %d problems",
                trials.size(), simulated ? "simulated " : "", blocks.size(), minutes, problems.size()));
        long days = trials.stream()
                .map(Row::day)
                .filter(day -> !day.isEmpty())
                .distinct()
                .count();
        if (days > 1) {
            text.append(Inspection.line("%d days; blocks of one number are counted together", days));
        }
        if (count("") < trials.size()) {
            text.append(Inspection.line(
                    "Published split: %d to train on, %d to test on, %d others",
                    count("train"), count("test"), count("")));
        }
        subjects.forEach(subject -> text.append(subject.text()));
        text.append(Inspection.line("%d words: %s", vocabulary.size(), Names.list(vocabulary)));
        text.append(Inspection.line("%-10s %8s %9s %8s", "block", "trials", "labelled", "minutes"));
        blocks.forEach(block -> text.append(Inspection.line(
                "%-10s %8d %9d %8.1f", block.block(), block.trials(), block.labelled(), block.minutes())));
        return text.toString();
    }
}
