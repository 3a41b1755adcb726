package org.neuroengine.speech.internal.model.ctc;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Tensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.language.NGrams;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.ErrorRates;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Input;

/** A trained CTC network with its lexicon and language model. */
public final class CtcModel implements Transcriber {
    private final ModelFile file;
    private final CtcSettings settings;
    private final Spelling spelling;
    private final Supplier<PrefixSearch> searches;
    private final CtcNetwork network;

    /** The transcripts are those of the training trials, for the default language model. */
    record Details(Spelling spelling, List<List<String>> transcripts) {}

    public CtcModel(ModelFile file, Device device) {
        this.file = file;
        settings = (CtcSettings) file.recipe().model();
        Details details = file.details(Details.class);
        spelling = details.spelling();
        searches = searches(details, file.recipe().decoding());
        network = Model.load(
                file.weights(),
                device,
                parameters -> new CtcNetwork(
                        parameters, settings, file.frontEnd(), spelling.tokens().size()));
    }

    /** The words that can be decoded are the language model's and the training transcripts'. */
    private static Supplier<PrefixSearch> searches(Details details, Recipe.Decoding decoding) {
        List<String> known =
                details.transcripts().stream().flatMap(List::stream).distinct().toList();
        NGrams language = decoding.languageModel() == null
                ? NGrams.estimate(details.transcripts(), known)
                : NGrams.read(Path.of(decoding.languageModel()), known);
        Lexicon lexicon =
                Lexicon.of(Stream.concat(known.stream(), language.words().stream()), details.spelling(), language);
        return () -> new PrefixSearch(lexicon, language, decoding);
    }

    public static ModelFile train(Job job) {
        CtcSettings settings = (CtcSettings) job.recipe().model();
        List<Trial> trials = job.split().train();
        Spelling own = Spelling.of(
                trials.stream().flatMap(trial -> trial.words().stream()),
                settings.lexicon() == null ? Map.of() : Spelling.readLexicon(Path.of(settings.lexicon())));
        List<String> inherited = job.origin() == null
                ? List.of()
                : job.origin().details(Details.class).spelling().tokens();
        Spelling spelling = new Spelling(
                Stream.concat(inherited.stream(), own.tokens().stream())
                        .distinct()
                        .toList(),
                own.pronunciations());
        Details details =
                new Details(spelling, trials.stream().map(Trial::words).toList());
        searches(details, job.recipe().decoding()); // so that a bad language model is refused now
        List<Sentence> examples = examples(
                trials,
                job.trainingInputs(trials),
                spelling,
                ModelSettings.stride(job.frontEnd().rate(), settings.frameRate()));
        List<Input> test = job.frontEnd().inputs(job.split().test(), Map.of(), job.context());
        Course<Sentence, CtcNetwork> course = new Course<>(
                examples,
                network -> Map.of(
                        "test_" + unit(spelling),
                        requireNonNull(tokenErrors(
                                        new Metrics.Scores(),
                                        network,
                                        spelling,
                                        job.split().test(),
                                        test)
                                .test()
                                .get(unit(spelling)))));
        return job.finished(
                details,
                job.train(
                        parameters -> new CtcNetwork(
                                parameters,
                                settings,
                                job.frontEnd(),
                                spelling.tokens().size()),
                        course,
                        job.inherited()));
    }

    private static List<Sentence> examples(List<Trial> trials, List<Input> inputs, Spelling spelling, int stride) {
        return IntStream.range(0, trials.size())
                .mapToObj(i -> {
                    Trial trial = trials.get(i);
                    List<String> missing = trial.words().stream()
                            .filter(word -> IntStream.of(spelling.encode(spelling.spell(List.of(word))))
                                            .anyMatch(token -> token < 0)
                                    || spelling.units(word).isEmpty())
                            .toList();
                    if (!missing.isEmpty()) {
                        throw new BadInputException(
                                "%s: the lexicon cannot spell %s. Add it.", trial.place(), Names.list(missing));
                    }
                    int[] tokens = spelling.encode(spelling.spell(trial.words()));
                    if (Ctc.framesNeeded(tokens) > inputs.get(i).length() / stride) {
                        throw new BadInputException(
                                "%s: its text needs %d frames, and the trial has %d. Check its duration, or raise model.frame_rate.",
                                trial.place(),
                                Ctc.framesNeeded(tokens),
                                inputs.get(i).length() / stride);
                    }
                    return new Sentence(inputs.get(i), tokens, null, null);
                })
                .toList();
    }

    private static String unit(Spelling spelling) {
        return spelling.pronunciations().isEmpty() ? "cer" : "per";
    }

    /** Log-probabilities [frames][tokens] of a whole trial. */
    static List<float[]> scores(CtcNetwork network, Input input) {
        if (input.length() < network.stride()) {
            return List.of();
        }
        try (Scope scope = network.parameters().device().scope()) {
            Tensor scores = network.read(Batch.forTesting(List.of(input)), List.of())
                    .logits()
                    .frames()
                    .logSoftmax();
            float[] values = scores.toFloats();
            return IntStream.range(0, scores.size(0))
                    .mapToObj(t -> Arrays.copyOfRange(values, t * scores.size(1), (t + 1) * scores.size(1)))
                    .toList();
        }
    }

    /** Of the network alone: the likeliest token at each frame, with no lexicon. */
    private static Metrics.Scores tokenErrors(
            Metrics.Scores scores, CtcNetwork network, Spelling spelling, List<Trial> trials, List<Input> inputs) {
        List<List<String>> emitted = inputs.stream()
                .map(input -> {
                    int[] path = scores(network, input).stream()
                            .mapToInt(frame -> IntStream.range(0, frame.length)
                                    .reduce((a, b) -> frame[b] > frame[a] ? b : a)
                                    .orElseThrow())
                            .toArray();
                    return IntStream.range(0, path.length)
                            .filter(t -> path[t] != Spelling.BLANK && (t == 0 || path[t] != path[t - 1]))
                            .mapToObj(t -> spelling.tokens().get(path[t]))
                            .toList();
                })
                .toList();
        return ErrorRates.add(
                scores,
                unit(spelling),
                trials.stream().map(trial -> spelling.spell(trial.words())).toList(),
                emitted);
    }

    /** For features of a subject on a day. */
    public Dictation dictation(int subject, int day) {
        if (settings.bidirectional() || file.frontEnd().lengthOnly()) {
            throw new BadInputException("A bidirectional model needs the whole sentence, so it cannot stream.");
        }
        return dictation(new Input(
                FloatBuffer.allocate(0), file.frontEnd().sensors().widths().get(subject), subject, day, null));
    }

    private Dictation dictation(Input like) {
        Recipe.Decoding decoding = file.recipe().decoding();
        return new Dictation(
                network,
                searches,
                like,
                (int) Math.ceil(decoding.pauseSeconds() * file.frontEnd().rate() / network.stride()),
                decoding.maxWords());
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        return new Transcription(
                trials,
                file.frontEnd().inputs(trials, Map.of(), context).stream()
                        .map(this::decode)
                        .toList(),
                UnaryOperator.identity());
    }

    private List<Guess> decode(Input input) {
        if (settings.bidirectional()) {
            PrefixSearch search = searches.get();
            scores(network, input).forEach(search::advance);
            return search.finish();
        }
        Dictation dictation = dictation(input);
        List<List<Guess>> sentences = dictation.push(input.frames());
        sentences.add(dictation.finish());
        return Dictation.joined(sentences);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        Transcription result = transcribe(trials, context);
        return new Outcome(
                tokenErrors(
                        result.scores(),
                        network,
                        spelling,
                        trials,
                        file.frontEnd().inputs(trials, Map.of(), context)),
                result.table(1),
                List.of());
    }

    @Override
    public Probe<Sentence> probe(List<Trial> trials, Context context) {
        return new Probe<>(
                network,
                examples(trials, file.frontEnd().inputs(trials, Map.of(), context), spelling, network.stride()));
    }

    @Override
    public void close() {
        network.parameters().close();
    }
}
