package org.neuroengine.speech.internal.model.encoderdecoder;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Attention;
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
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Intake;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Sensors;

/** The network of Makin, Moses and Chang (2020), Figure 7, and with GRUs and attention that of Yuan and Makin (2024). */
public final class EncoderDecoder implements Network<Sentence> {

    private final Parameters parameters;
    private final EncoderDecoderSettings settings;
    private final Intake intake;
    private final List<Convolution> embeddings;
    private final List<Recurrent> encoder = new ArrayList<>();
    private final List<AuxiliaryHead> heads = new ArrayList<>();
    private final Embedding words;
    private final @Nullable Attention attention;
    private final Recurrent decoder;
    private final Linear output;

    /** What the data decides. {@code stride} counts samples, and {@code targets} the auxiliary head's outputs, if it has any. */
    public record Sizes(Sensors sensors, int stride, int tokens, int targets) {}

    /** The outputs of the layer below the top, the top layer's last state, and its outputs if they are attended to. */
    record Encoding(Sequences middle, Recurrent.State last, Attention.@Nullable Memory memory) {}

    /** What the decoder makes of one word in each of some sentences. */
    record Reading(
            Tensor outputs, Recurrent.State state, @Nullable Tensor weights) {}

    public EncoderDecoder(Parameters parameters, EncoderDecoderSettings settings, Sizes sizes) {
        this.parameters = parameters;
        this.settings = settings;
        Cell cell = settings.cell().equals("gru") ? Cell.GRU : Cell.LSTM;
        boolean makin = cell == Cell.LSTM; // each cell comes with its paper's first weights
        IntFunction<Init> weights = inputs -> makin ? Init.truncatedNormal(0.1) : Init.fanIn(inputs);
        int state = 2 * settings.hidden();
        intake = new Intake(parameters, sizes.sensors());
        embeddings = Intake.perSubject(
                parameters,
                sizes.sensors(),
                (own, channels) -> new Convolution(
                        own,
                        new Convolution.Size(channels, settings.filters(), sizes.stride(), sizes.stride()),
                        Convolution.Padding.START,
                        weights.apply(channels * sizes.stride())));
        for (int i = 0; i < settings.layers(); i++) {
            encoder.add(new Recurrent(
                    parameters.child("encoder." + i),
                    cell,
                    i == 0 ? settings.filters() : state,
                    settings.hidden(),
                    Directions.BOTH));
        }
        for (int subject = 0; subject < embeddings.size() && sizes.targets() > 0; subject++) {
            heads.add(new AuxiliaryHead(
                    parameters.child("auxiliary." + subject), settings, subject, sizes.targets(), weights));
        }
        words = new Embedding(
                parameters.child("words"),
                sizes.tokens(),
                settings.embedding(),
                makin ? weights.apply(1) : Init.normal(1));
        attention = settings.attention() == 0
                ? null
                : new Attention(parameters.child("attention"), state, state, settings.attention(), true);
        decoder = new Recurrent(
                parameters.child("decoder"),
                cell,
                settings.embedding() + (attention == null ? 0 : state),
                state,
                Directions.FORWARD);
        output = new Linear(
                parameters.child("output"),
                state,
                sizes.tokens(),
                weights.apply(state),
                makin ? null : weights.apply(state));
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    /**
     * The paper reverses the samples and then convolves. Windows counted from the end and then reversed are the same
     * frames, with each filter stored the other way round, and a fiftieth of the values to move.
     */
    Encoding encode(Batch<? extends Example> batch, Dropout dropout) {
        Sequences embedded = intake.apply(
                batch, (subject, highGamma) -> embeddings.get(subject).apply(highGamma));
        Sequences frames = dropout.apply(
                dropout.apply(settings.reverses() ? embedded.reversed() : embedded, settings.dropout()),
                settings.recurrentDropout());
        List<Sequences> outputs = new ArrayList<>();
        Recurrent.State last = new Recurrent.State(List.of());
        for (Recurrent layer : encoder) {
            Recurrent.Result result = layer.apply(frames);
            last = result.last();
            boolean read = attention != null || outputs.size() + 1 < encoder.size();
            frames = dropout.apply(result.outputs(), read ? settings.recurrentDropout() : 0);
            outputs.add(attention == null ? result.outputs() : frames);
        }
        return new Encoding(
                outputs.get(Math.max(0, outputs.size() - 2)),
                last,
                attention == null ? null : attention.remember(frames));
    }

    /** Row i reads the word {@code previous[i]} of sentence {@code sentences[i]}. */
    Reading read(Encoding encoding, int[] sentences, Recurrent.State state, int[] previous, Dropout dropout) {
        int[] ones = IntStream.of(previous).map(word -> 1).toArray();
        Sequences embedded = embed(previous, ones, dropout);
        Attention.Result found = attention == null
                ? null
                : attention.apply(state.hidden(), requireNonNull(encoding.memory()), sentences);
        Sequences input =
                found == null ? embedded : embedded.map(rows -> Tensor.concat(1, List.of(rows, found.context())));
        Recurrent.Result result = decoder.apply(dropout.apply(input, settings.recurrentDropout()), state);
        return new Reading(result.outputs().frames(), result.last(), found == null ? null : found.weights());
    }

    private Sequences embed(int[] previous, int[] lengths, Dropout dropout) {
        return dropout.apply(new Sequences(words.apply(previous).relu(), lengths), settings.dropout());
    }

    Tensor logits(Tensor outputs) {
        return output.apply(outputs);
    }

    @Override
    public Map<String, Tensor> losses(Batch<Sentence> batch) {
        Dropout dropout = batch.dropout();
        Encoding encoding = encode(batch, dropout);
        boolean means = settings.loss().equals("mean");
        int sentences = batch.whole().size();
        int frames = batch.whole().stream().mapToInt(Sentence::targetFrames).sum();
        List<Tensor> errors = heads.stream()
                .flatMap(head -> head.loss(encoding.middle(), batch.part(), dropout).stream())
                .toList();
        Tensor wordLoss = wordLoss(encoding, batch.part(), dropout)
                .multiply(1.0
                        / (means
                                ? batch.whole().stream()
                                        .mapToInt(sentence -> sentence.words().length + 1)
                                        .sum()
                                : sentences));
        Map<String, Tensor> losses = new LinkedHashMap<>(Map.of(LOSS, wordLoss));
        if (!heads.isEmpty()) {
            Tensor auxiliary = errors.stream()
                    .reduce(Tensor::add)
                    .orElse(parameters.device().full(0))
                    .multiply(1.0 / Math.max(1, means ? frames : sentences));
            losses.put(LOSS, wordLoss.add(auxiliary.multiply(settings.auxiliaryWeight())));
            losses.put(WORD_LOSS, wordLoss);
            losses.put(settings.auxiliary().equals("mfcc") ? "mfcc_loss" : "phoneme_loss", auxiliary);
        }
        return losses;
    }

    /** The cross-entropy of all tokens, the end token included, with the true previous word as input. */
    private Tensor wordLoss(Encoding encoding, List<Sentence> sentences, Dropout dropout) {
        List<int[]> tokens = sentences.stream()
                .map(sentence -> Vocabulary.framed(sentence.words()))
                .toList();
        if (attention == null) { // no input depends on the decoder's state, so it reads whole sentences
            Sequences embedded = embed(
                    tokens.stream()
                            .flatMapToInt(ids -> Arrays.stream(ids, 0, ids.length - 1))
                            .toArray(),
                    tokens.stream().mapToInt(ids -> ids.length - 1).toArray(),
                    dropout);
            Tensor outputs = decoder.apply(dropout.apply(embedded, settings.recurrentDropout()), encoding.last())
                    .outputs()
                    .frames();
            return logits(outputs)
                    .crossEntropy(tokens.stream()
                            .flatMapToInt(ids -> Arrays.stream(ids, 1, ids.length))
                            .toArray())
                    .sum();
        }
        List<Reading> readings = readAll(encoding, tokens, dropout);
        int[] labels = IntStream.range(0, readings.size())
                .flatMap(t -> IntStream.of(running(tokens, t)).map(i -> tokens.get(i)[t + 1]))
                .toArray();
        return logits(Tensor.concat(0, readings.stream().map(Reading::outputs).toList()))
                .crossEntropy(labels)
                .sum();
    }

    /** Word by word, each time of the sentences that have not ended. */
    List<Reading> readAll(Encoding encoding, List<int[]> tokens, Dropout dropout) {
        List<Reading> readings = new ArrayList<>();
        Recurrent.State state = encoding.last();
        int[] before = running(tokens, 0);
        for (int[] now = before; now.length > 0; before = now, now = running(tokens, readings.size())) {
            int[] earlier = before;
            int[] rows =
                    IntStream.of(now).map(i -> Arrays.binarySearch(earlier, i)).toArray();
            int[] previous =
                    IntStream.of(now).map(i -> tokens.get(i)[readings.size()]).toArray();
            readings.add(read(
                    encoding,
                    now,
                    now.length == before.length ? state : state.map(part -> part.gather(rows)),
                    previous,
                    dropout.of(now)));
            state = readings.get(readings.size() - 1).state();
        }
        return readings;
    }

    private static int[] running(List<int[]> tokens, int step) {
        return IntStream.range(0, tokens.size())
                .filter(i -> tokens.get(i).length > step + 1)
                .toArray();
    }
}
