package org.neuroengine.speech.internal.model.encoderdecoder;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.text.Phonemes;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Input;

/** A trained encoder-decoder. */
public final class EncoderDecoderModel implements Transcriber {
    private static final int DRAWN = 4;
    private final ModelFile file;
    private final EncoderDecoderSettings settings;
    private final Details details;
    private final Vocabulary vocabulary;
    private final EncoderDecoder network;

    /** The tokens, and what the auxiliary head predicts if there is one. */
    record Details(List<String> vocabulary, boolean mfccs, List<String> phonemes) {
        EncoderDecoder build(Parameters parameters, EncoderDecoderSettings settings, FrontEnd frontEnd) {
            return new EncoderDecoder(
                    parameters,
                    settings,
                    new EncoderDecoder.Sizes(
                            frontEnd.sensors(),
                            ModelSettings.stride(frontEnd.rate(), settings.frameRate()),
                            vocabulary.size(),
                            mfccs ? Mfcc.COEFFICIENTS : phonemes.size()));
        }
    }

    public EncoderDecoderModel(ModelFile file, Device device) {
        this.file = file;
        settings = (EncoderDecoderSettings) file.recipe().model();
        details = file.details(Details.class);
        vocabulary = new Vocabulary(details.vocabulary());
        network =
                Model.load(file.weights(), device, parameters -> details.build(parameters, settings, file.frontEnd()));
    }

    public static ModelFile train(Job job) {
        EncoderDecoderSettings settings = (EncoderDecoderSettings) job.recipe().model();
        Recipe.Decoding decoding = job.recipe().decoding();
        Details details = details(job, settings);
        Sentences reader = new Sentences(settings, job.frontEnd(), job.context());
        List<Sentence> examples =
                reader.examples(job.split().train(), job.split().testTerritory(), details);
        List<Input> test = reader.inputs(job.split().test(), Map.of());
        if (examples.stream().anyMatch(sentence -> sentence.words().length > decoding.maxWords())) {
            job.context()
                    .notice(
                            "Some sentences have more than decoding.max_words (%d) words, so they cannot be decoded whole.",
                            decoding.maxWords());
        }
        Vocabulary vocabulary = new Vocabulary(details.vocabulary());
        Course<Sentence, EncoderDecoder> course = new Course<>(
                examples,
                network -> Map.of(
                        "test_wer",
                        requireNonNull(new Transcription(
                                        job.split().test(),
                                        new BeamSearch(network, vocabulary, decoding).decode(test),
                                        vocabulary::known)
                                .scores()
                                .test()
                                .get("wer"))));
        return job.finished(
                details,
                job.train(parameters -> details.build(parameters, settings, job.frontEnd()), course, job.inherited()));
    }

    /** The words of a model that this one starts from keep their numbers. */
    private static Details details(Job job, EncoderDecoderSettings settings) {
        List<Trial> trials = job.split().train();
        Vocabulary own = settings.vocabulary() == null
                ? Vocabulary.of(trials.stream().flatMap(trial -> trial.words().stream()))
                : Vocabulary.read(Path.of(settings.vocabulary()));
        List<String> inherited = job.origin() == null
                ? List.of()
                : job.origin().details(Details.class).vocabulary();
        boolean mfccs = settings.auxiliary().equals("mfcc")
                && trials.stream().anyMatch(trial -> trial.source().audio() != null);
        List<String> phonemes = settings.auxiliary().equals("phonemes") ? new Phonemes().classes(trials) : List.of();
        if (!mfccs && phonemes.size() < 2 && !settings.auxiliary().equals("none")) {
            job.context()
                    .notice(
                            phonemes.isEmpty()
                                    ? "There is no audio, so the MFCC head is left out."
                                    : "There are no phonemes, so their head is left out.");
        }
        return new Details(
                Stream.concat(inherited.stream(), own.tokens().stream())
                        .distinct()
                        .toList(),
                mfccs,
                phonemes.size() < 2 ? List.of() : phonemes);
    }

    /** As in the paper, a word outside the vocabulary is right if it is predicted as unknown. */
    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        List<Input> inputs = new Sentences(settings, file.frontEnd(), context).inputs(trials, Map.of());
        return new Transcription(
                trials,
                new BeamSearch(network, vocabulary, file.recipe().decoding()).decode(inputs),
                vocabulary::known);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        Transcription result = transcribe(trials, context);
        List<Figure> figures = IntStream.range(0, settings.attention() == 0 ? 0 : Math.min(DRAWN, trials.size()))
                .mapToObj(i -> attention(trials.get(i), result.predictions().get(i), context))
                .toList();
        return new Outcome(result.scores(), result.table(1), figures);
    }

    /** Where the decoder looked for each word that it gave. */
    private Figure attention(Trial trial, List<String> words, Context context) {
        List<Input> input = new Sentences(settings, file.frontEnd(), context).inputs(List.of(trial), Map.of());
        try (Scope scope = network.parameters().device().scope()) {
            float[][] weights = network
                    .readAll(
                            network.encode(Batch.forTesting(input), Dropout.off()),
                            List.of(Vocabulary.framed(vocabulary.encode(words))),
                            Dropout.off())
                    .stream()
                    .map(reading -> requireNonNull(reading.weights()).toFloats())
                    .toArray(float[][]::new);
            double most = Stream.of(weights)
                    .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(i -> row[i]))
                    .max()
                    .orElse(1);
            return Figure.map(
                    "Attention",
                    String.join(" ", trial.words()),
                    String.format(
                            Locale.ROOT,
                            "0 to %.1f s",
                            input.get(0).length() / file.frontEnd().rate()),
                    Stream.concat(words.stream(), Stream.of("(end)")).toList(),
                    List.of(),
                    weights,
                    most);
        }
    }

    @Override
    public Probe<Sentence> probe(List<Trial> trials, Context context) {
        return new Probe<>(
                network, new Sentences(settings, file.frontEnd(), context).examples(trials, Map.of(), details));
    }

    @Override
    public void close() {
        network.parameters().close();
    }
}
