package org.neuroengine.speech.internal.model.audio;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.statistics.NullDistribution;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.store.RunFolder;

/** The paper's three two-choice tests, and the scoring of a listener's answers. The page holds no right answer: those stay in the run's folder. */
public record ListeningTest(String id, List<Question> questions) {
    private static final int VERSION = 1;
    private static final int MAX_TRIALS = 30;

    /** {@code clips} are WAV files; where there are as many as the choices, or one more, each choice is one of the last. */
    public record Question(String test, String prompt, List<byte[]> clips, List<String> choices, int right) {}

    record Key(int formatVersion, boolean simulated, List<String> tests, List<Integer> answers) {}

    /** What the page saves. */
    record Answers(int formatVersion, String listeningTest, List<Integer> answers) {}

    /** The quality test sets the network against the linear baseline, and the speaker test needs several subjects. */
    public static ListeningTest of(List<Rendition> all) {
        Random random = new Random(0);
        List<Rendition> renditions = new ArrayList<>(all);
        Collections.shuffle(renditions, random);
        List<Question> questions = new ArrayList<>();
        for (Rendition rendition : renditions.subList(0, Math.min(MAX_TRIALS, renditions.size()))) {
            Function<Predicate<Rendition>, Optional<Rendition>> any = wanted -> {
                List<Rendition> found = renditions.stream()
                        .filter(other -> other != rendition && wanted.test(other))
                        .toList();
                return found.isEmpty() ? Optional.empty() : Optional.of(found.get(random.nextInt(found.size())));
            };
            byte[] heard = rendition.network().wav();
            any.apply(other -> !rendition.text().isEmpty()
                            && !other.text().isEmpty()
                            && !other.text().equals(rendition.text()))
                    .ifPresent(other -> {
                        int right = random.nextInt(2);
                        questions.add(new Question(
                                "word",
                                "Which was said?",
                                List.of(heard),
                                placed(rendition.text(), other.text(), right),
                                right));
                    });
            any.apply(other -> other.subject() == rendition.subject())
                    .ifPresent(same -> any.apply(other -> other.subject() != rendition.subject())
                            .ifPresent(other -> {
                                int right = random.nextInt(2);
                                List<byte[]> voices = placed(
                                        same.resynthesised().wav(),
                                        other.resynthesised().wav(),
                                        right);
                                questions.add(new Question(
                                        "speaker",
                                        "Whose voice is the first?",
                                        List.of(heard, voices.get(0), voices.get(1)),
                                        List.of("Speaker X", "Speaker Y"),
                                        right));
                            }));
            int right = random.nextInt(2);
            questions.add(new Question(
                    "quality",
                    "Which sounds better?",
                    placed(heard, rendition.linear().wav(), right),
                    List.of("A", "B"),
                    right));
        }
        Collections.shuffle(questions, random);
        questions.sort(Comparator.comparing(Question::test).reversed());
        return new ListeningTest(
                new Digest().add(Documents.json(questions)).hex().substring(0, 12), questions);
    }

    private static <T> List<T> placed(T right, T wrong, int position) {
        return position == 0 ? List.of(right, wrong) : List.of(wrong, right);
    }

    private static Path key(Path run, String id) {
        return (Files.isDirectory(run) ? run : run.toAbsolutePath().resolveSibling(""))
                .resolve("listening-" + id.replaceAll("\\W", "") + ".json");
    }

    public void writeKey(Path run, boolean simulated) {
        WholeFile.write(
                key(run, id),
                Documents.json(new Key(
                        VERSION,
                        simulated,
                        questions.stream().map(Question::test).toList(),
                        questions.stream().map(Question::right).toList())));
    }

    /** Pools the files of several listeners. A question that was passed over, which the page saves as -1, does not count. */
    public static Metrics score(Path run, List<Path> files) {
        Map<String, List<Boolean>> results = new LinkedHashMap<>();
        boolean simulated = false;
        for (Path file : files) {
            Answers given = RunFolder.readVersioned(file, VERSION, Answers.class);
            Path keyFile = key(run, String.valueOf(given.listeningTest()));
            Key key = Files.exists(keyFile) ? RunFolder.readVersioned(keyFile, VERSION, Key.class) : null;
            if (key == null || key.answers().size() != given.answers().size()) {
                throw new BadInputException("%s: these are not answers to a listening test of %s.", file, run);
            }
            simulated |= key.simulated();
            IntStream.range(0, key.answers().size())
                    .filter(i -> given.answers().get(i) >= 0)
                    .forEach(i -> results.computeIfAbsent(
                                    "listener_" + key.tests().get(i), test -> new ArrayList<>())
                            .add(given.answers().get(i).equals(key.answers().get(i))));
        }
        if (results.isEmpty()) {
            throw new BadInputException("%s: no question was answered.", files.get(0));
        }
        Metrics.Scores scores = new Metrics.Scores();
        results.forEach((test, marks) -> {
            double share = (double) Collections.frequency(marks, true) / marks.size();
            scores.add(test, marks.stream().mapToDouble(right -> right ? 1 : 0).toArray(), 0.5);
            scores.bound(
                    test,
                    "p_permutation",
                    NullDistribution.of(random ->
                                    random.ints(marks.size(), 0, 2).average().orElseThrow())
                            .p(share));
            scores.bound(test, "trials", marks.size());
        });
        return Metrics.of(
                scores,
                "listeners",
                simulated,
                results.values().stream().mapToInt(List::size).sum(),
                0);
    }
}
