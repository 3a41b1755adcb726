package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Sensors;

/** Smoothed features, patches of them, GRU layers or a transformer, and a token or a blank for each frame. */
public final class CtcNetwork implements Network<Sentence> {
    private final Parameters parameters;
    private final CtcSettings settings;
    private final Framing framing;
    private final int longestCut;
    private final Embedder embedder;
    private final List<ConvolutionBlock> convolutions = new ArrayList<>();
    private final Encoder encoder;
    private final Linear output;
    private Distortion distortion;

    /** What the data decides: the features, their rate in Hz, and the tokens with the blank. */
    public record Sizes(Sensors sensors, double rate, int tokens) {}

    public CtcNetwork(Parameters parameters, CtcSettings settings, Sizes sizes) {
        this.parameters = parameters;
        this.settings = settings;
        framing = Framing.of(settings, sizes.rate());
        longestCut = (int) Math.round(settings.cutSeconds() * sizes.rate());
        distortion = new Distortion(settings, framing, 0);
        embedder = new Embedder(parameters, settings, framing, sizes.sensors());
        for (int i = 0; i < settings.convolutions(); i++) {
            convolutions.add(new ConvolutionBlock(parameters.child("convolution." + i), settings));
        }
        encoder = settings.usesAttention()
                ? new TransformerEncoder(parameters.child("encoder"), settings, sizes.rate() / framing.stride())
                : new GruEncoder(parameters.child("encoder"), settings, embedder.width());
        int width = encoder.width();
        output = new Linear(parameters.child("output"), width, sizes.tokens(), Init.fanIn(width), Init.constant(0));
    }

    /** Makes it ready to be trained from nothing, on features that may move so far along their channels. */
    CtcNetwork initialised(long seed, double channelShift) {
        distortion = new Distortion(settings, framing, channelShift);
        encoder.initialise(seed);
        return this;
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    CtcSettings settings() {
        return settings;
    }

    Framing framing() {
        return framing;
    }

    /** Logits [frames, tokens] of whole inputs. */
    Sequences read(List<Input> inputs) {
        List<Sequences> layers = encode(Batch.forTesting(inputs), 0);
        return classify(layers.get(layers.size() - 1));
    }

    /** Each layer's output, once the first {@code cut} samples are dropped. */
    private List<Sequences> encode(Batch<? extends Example> batch, int cut) {
        Dropout dropout = batch.dropout();
        Sequences frames = embedder.apply(batch, samples -> framing.smoothed(without(cut, samples)), dropout);
        for (ConvolutionBlock block : convolutions) {
            frames = block.apply(frames, dropout);
        }
        return encoder.apply(frames, dropout);
    }

    private Sequences classify(Sequences layer) {
        return layer.map(frames -> output.apply(encoder.finish(frames)));
    }

    /** The logits [1, tokens] of a stream's next frame, from its patch with the smoothing's margin on either side. */
    Encoder.Next next(Input window, List<Tensor> memory) {
        Sequences frame = embedder.apply(Batch.forTesting(List.of(window)), this::middle, Dropout.off());
        Encoder.Next next = encoder.next(frame.frames(), memory);
        return new Encoder.Next(output.apply(encoder.finish(next.output())), next.memory());
    }

    private Sequences middle(Sequences window) {
        Tensor smoothed = framing.smoothed(window).frames();
        return new Sequences(smoothed.slice(0, framing.margin(), framing.margin() + framing.patch()), framing.patch());
    }

    /** The targets are the sentences' {@code words}. */
    @Override
    public Map<String, Tensor> losses(Batch<Sentence> batch) {
        List<Sequences> layers = encode(distortion.apply(batch), cut(batch));
        Tensor loss = loss(batch, layers.get(layers.size() - 1));
        double share = settings.middleLoss();
        if (share == 0 || !batch.training()) {
            return Map.of(LOSS, loss);
        }
        Tensor middle = loss(batch, layers.get((layers.size() - 1) / 2));
        return Map.of(LOSS, loss.multiply(1 - share).add(middle.multiply(share)));
    }

    private Tensor loss(Batch<Sentence> batch, Sequences layer) {
        List<int[]> targets = batch.part().stream().map(Sentence::words).toList();
        Tensor each = Ctc.loss(classify(layer), targets);
        if (settings.lossOver().equals("both")) {
            double[] tokens = targets.stream()
                    .mapToDouble(target -> Math.max(1, target.length))
                    .toArray();
            each = each.divide(parameters.device().tensor(tokens, tokens.length));
        }
        int count = settings.lossOver().equals("tokens")
                ? batch.whole().stream()
                        .mapToInt(sentence -> sentence.words().length)
                        .sum()
                : batch.whole().size();
        return each.sum().multiply(1.0 / Math.max(1, count));
    }

    /** How many samples this batch loses at its start, so that patches fall elsewhere each time. */
    private int cut(Batch<Sentence> batch) {
        if (!batch.training() || longestCut == 0) {
            return 0;
        }
        int cut = new SplittableRandom(Seeds.derive(batch.seed(), "cut")).nextInt(longestCut + 1);
        for (Sentence sentence : batch.whole()) {
            int fastest = (int) (sentence.input().length() * (1 - settings.tempo()));
            cut = Math.min(cut, Math.max(0, fastest - distortion.shortest(sentence)));
        }
        return cut;
    }

    private static Sequences without(int cut, Sequences samples) {
        if (cut == 0) {
            return samples;
        }
        IntStream.Builder rows = IntStream.builder();
        int[] lengths = samples.lengths();
        int start = 0;
        for (int i = 0; i < lengths.length; i++) {
            IntStream.range(start + cut, start + lengths[i]).forEach(rows);
            start += lengths[i];
            lengths[i] -= cut;
        }
        return new Sequences(samples.frames().gather(rows.build().toArray()), lengths);
    }
}
