package org.neuroengine.speech.internal.text;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Cell;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.Directions;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Embedding;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.signal.internal.audio.Mfcc;
import org.neuroengine.speech.internal.recipe.EncoderDecoderSettings;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Network;

/** The network of Makin, Moses and Chang (2020), Figure 7. */
public final class EncoderDecoder implements Network<Sentence> {
    private static final Init WEIGHTS = Init.truncatedNormal(0.1);
    private static final Init BIASES = Init.constant(0.1);

    private final Parameters parameters;
    private final EncoderDecoderSettings settings;
    private final int channels;
    private final Convolution embedding;
    private final List<Recurrent> encoder = new ArrayList<>();
    private final @Nullable Head mfccHead;
    private final Embedding words;
    private final Recurrent decoder;
    private final Linear output;

    /** What the data decides; {@code stride} counts samples. */
    public record Sizes(int channels, int stride, int tokens, boolean mfccs) {}

    /** The outputs of the layer below the top, and the top layer's last state. */
    record Encoding(Sequences middle, Recurrent.State last) {}

    /** Logits [tokens read, vocabulary], and the state after them. */
    record Decoding(Tensor logits, Recurrent.State state) {}

    private record Head(Linear hidden, Linear output) {}

    public EncoderDecoder(Parameters parameters, EncoderDecoderSettings settings, Sizes sizes) {
        this.parameters = parameters;
        this.settings = settings;
        channels = sizes.channels();
        int state = 2 * settings.hidden();
        Convolution.Size window = new Convolution.Size(channels, settings.filters(), sizes.stride(), sizes.stride());
        embedding = new Convolution(parameters.child("input"), window, Convolution.Padding.START, WEIGHTS);
        for (int i = 0; i < settings.layers(); i++) {
            encoder.add(new Recurrent(
                    parameters.child("encoder." + i),
                    Cell.LSTM,
                    i == 0 ? settings.filters() : state,
                    settings.hidden(),
                    Directions.BOTH));
        }
        mfccHead = !sizes.mfccs()
                ? null
                : new Head(
                        new Linear(parameters.child("mfcc.hidden"), state, settings.auxiliaryHidden(), WEIGHTS, BIASES),
                        new Linear(
                                parameters.child("mfcc.output"),
                                settings.auxiliaryHidden(),
                                Mfcc.COEFFICIENTS,
                                WEIGHTS,
                                BIASES));
        words = new Embedding(parameters.child("words"), sizes.tokens(), settings.embedding(), WEIGHTS);
        decoder =
                new Recurrent(parameters.child("decoder"), Cell.LSTM, settings.embedding(), state, Directions.FORWARD);
        output = new Linear(parameters.child("output"), state, sizes.tokens(), WEIGHTS, null);
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    Sequences upload(List<FloatBuffer> features) {
        return parameters.device().sequences(features, channels);
    }

    /**
     * The paper reverses the samples and then convolves. Windows counted from the end and then reversed are the same
     * frames, with each filter stored the other way round, and a fiftieth of the values to move.
     */
    Encoding encode(Sequences highGamma, Dropout dropout) {
        Sequences frames = dropout.apply(embedding.apply(highGamma).reversed(), settings.dropout());
        List<Recurrent.Result> layers = new ArrayList<>();
        for (Recurrent layer : encoder) {
            layers.add(layer.apply(dropout.apply(frames, settings.recurrentDropout())));
            frames = layers.get(layers.size() - 1).outputs();
        }
        return new Encoding(
                layers.get(Math.max(0, layers.size() - 2)).outputs(),
                layers.get(layers.size() - 1).last());
    }

    /** Reads {@code lengths[i]} of the previous tokens in sequence i, and predicts the token after each. */
    Decoding decode(Recurrent.State state, int[] previous, int[] lengths, Dropout dropout) {
        Sequences embedded = dropout.apply(new Sequences(words.apply(previous).relu(), lengths), settings.dropout());
        Recurrent.Result result = decoder.apply(dropout.apply(embedded, settings.recurrentDropout()), state);
        return new Decoding(output.apply(result.outputs().frames()), result.last());
    }

    @Override
    public Map<String, Tensor> losses(Batch<Sentence> batch) {
        Dropout dropout = batch.dropout();
        Encoding encoding =
                encode(upload(batch.part().stream().map(Sentence::features).toList()), dropout);
        Tensor wordLoss = wordLoss(encoding.last(), batch, dropout);
        Map<String, Tensor> losses = new LinkedHashMap<>(Map.of(LOSS, wordLoss));
        if (mfccHead != null) {
            Tensor mfccLoss = mfccLoss(mfccHead, encoding.middle(), batch, dropout);
            losses.put(LOSS, wordLoss.add(mfccLoss.multiply(settings.auxiliaryWeight())));
            losses.put("word_loss", wordLoss);
            losses.put("mfcc_loss", mfccLoss);
        }
        return losses;
    }

    /** Cross-entropy per token, the end token included, with the true previous word as input. */
    private Tensor wordLoss(Recurrent.State state, Batch<Sentence> batch, Dropout dropout) {
        List<int[]> sentences = batch.part().stream().map(Sentence::words).toList();
        int[] previous = sentences.stream()
                .flatMapToInt(ids -> IntStream.concat(IntStream.of(Vocabulary.END), IntStream.of(ids)))
                .toArray();
        int[] next = sentences.stream()
                .flatMapToInt(ids -> IntStream.concat(IntStream.of(ids), IntStream.of(Vocabulary.END)))
                .toArray();
        int[] lengths = sentences.stream().mapToInt(ids -> ids.length + 1).toArray();
        int tokens = batch.whole().stream()
                .mapToInt(sentence -> sentence.words().length + 1)
                .sum();
        return decode(state, previous, lengths, dropout)
                .logits()
                .crossEntropy(next)
                .sum()
                .multiply(1.0 / tokens);
    }

    /** Half the squared error per frame, over the trials that have audio. */
    private Tensor mfccLoss(Head head, Sequences middle, Batch<Sentence> batch, Dropout dropout) {
        List<FloatBuffer> targets = new ArrayList<>();
        IntStream.Builder heard = IntStream.builder();
        int[] lengths = middle.lengths();
        for (int i = 0, start = 0; i < lengths.length; start += lengths[i++]) {
            FloatBuffer mfccs = batch.part().get(i).mfccs();
            if (mfccs != null) {
                targets.add(mfccs);
                IntStream.range(start, start + lengths[i]).forEach(heard);
            }
        }
        if (targets.isEmpty()) {
            return parameters.device().full(0);
        }
        Sequences hidden =
                dropout.apply(middle.map(states -> head.hidden().apply(states).relu()), settings.dropout());
        Tensor predicted =
                head.output().apply(hidden.frames()).gather(heard.build().toArray());
        Tensor errors = predicted.subtract(
                parameters.device().sequences(targets, Mfcc.COEFFICIENTS).frames());
        long values = batch.whole().stream()
                .map(Sentence::mfccs)
                .filter(Objects::nonNull)
                .mapToLong(FloatBuffer::remaining)
                .sum();
        return errors.square().sum().multiply(0.5 * Mfcc.COEFFICIENTS / values);
    }
}
