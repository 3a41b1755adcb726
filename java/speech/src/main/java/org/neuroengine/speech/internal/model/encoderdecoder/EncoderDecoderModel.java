package org.neuroengine.speech.internal.model.encoderdecoder;

import static java.util.Objects.requireNonNull;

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
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.text.Rescorer;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/** A trained encoder-decoder. */
public final class EncoderDecoderModel implements Rescorer {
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

    @Override
    public Hearing hear(List<Trial> trials, Context context) {
        List<Input> inputs = new Sentences(settings, file.frontEnd(), context).inputs(trials, Map.of());
        return new EncoderDecoderHearing(network, vocabulary, trials, inputs);
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        return hear(trials, context).search(file.recipe().decoding());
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
