package org.neuroengine.speech.internal.model.wav2vec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Convolution;
import org.neuroengine.engine.EluNorm;
import org.neuroengine.engine.InfoNce;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Seeds;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.signal.internal.Moments;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Intake;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Sensors;

/** The network: a strided encoder, a causal aggregator, and a linear prediction of the encoder's future for each lag. */
public final class Wav2Vec implements Network<Input> {
    /** The samples between frames, and those that one latent frame reads. */
    public static final int STRIDE = 30;

    public static final int FIELD = 38;

    /** The latent frames before it that a context vector reads. */
    public static final int LEAD = 6;

    /** The first lag whose frame shares no sample with the context. */
    static final int OFFSET = 2;

    static final String ACCURACY = "contrastive_accuracy";
    private final Parameters parameters;
    private final Wav2VecSettings settings;
    private final Intake intake;
    private final List<Layer> inputs;
    private final List<ContextScale> scales;
    private final List<Layer> encoder;
    private final List<Layer> aggregator = new ArrayList<>();
    private final Tensor predictor; // [width, lags · width]
    private final Tensor predictorBias;

    private record Layer(
            Convolution convolution, int width, @Nullable Tensor bias, EluNorm norm) {
        Sequences apply(Sequences x) {
            Sequences y = convolution.apply(x);
            return norm.apply(bias == null ? y : y.map(frames -> frames.add(bias)));
        }
    }

    public Wav2Vec(Parameters parameters, Wav2VecSettings settings, Sensors sensors) {
        this.parameters = parameters;
        this.settings = settings;
        int width = settings.width();
        intake = new Intake(parameters, sensors);
        inputs = Intake.perSubject(parameters, sensors, (own, channels) -> layer(own, channels, 8, 5, false));
        scales = Intake.perSubject(
                parameters, sensors, (own, channels) -> new ContextScale(own.child("context"), width));
        encoder = List.of(
                layer(parameters.child("encoder.0"), width, 4, 3, false),
                layer(parameters.child("encoder.1"), width, 2, 2, false));
        for (int taps = 2; taps <= 4; taps++) {
            aggregator.add(layer(parameters.child("aggregator." + aggregator.size()), width, taps, 1, true));
        }
        predictor = parameters.create(
                "predictor.weight", Init.fanIn(settings.lags() * width), width, settings.lags() * width);
        predictorBias = parameters.create("predictor.bias", Init.constant(0), width);
    }

    private Layer layer(Parameters own, int channels, int taps, int stride, boolean bias) {
        Init init = Init.fanIn(channels * taps);
        return new Layer(
                new Convolution(
                        own,
                        new Convolution.Size(channels, settings.width(), taps, stride),
                        Convolution.Padding.NONE,
                        init),
                taps,
                bias ? own.create("bias", init, settings.width()) : null,
                new EluNorm(
                        own,
                        settings.width(),
                        settings.normalisation().equals("frame") ? EluNorm.Over.FRAME : EluNorm.Over.SEQUENCE));
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    static int frames(int samples) {
        return Math.floorDiv(samples - FIELD, STRIDE) + 1;
    }

    private Sequences latents(Sequences first) {
        return encoder.get(1)
                .apply(encoder.get(0).apply(first))
                .map(x -> x.abs().add(1).log());
    }

    /** Each layer pads its input with copies of the first frame. */
    private Sequences aggregate(Sequences latents) {
        Sequences x = latents;
        for (Layer layer : aggregator) {
            Tensor skip = x.frames();
            x = layer.apply(moved(x, 1 - layer.width())).map(y -> y.add(skip).multiply(Math.sqrt(0.5)));
        }
        return x;
    }

    /** Each sequence from frame {@code start} on, where earlier frames than the first are copies of it. */
    private static Sequences moved(Sequences x, int start) {
        IntStream.Builder rows = IntStream.builder();
        int first = 0;
        for (int length : x.lengths()) {
            for (int t = start; t < length; t++) {
                rows.add(first + Math.max(0, t));
            }
            first += length;
        }
        return new Sequences(
                x.frames().gather(rows.build().toArray()),
                IntStream.of(x.lengths()).map(length -> length - start).toArray());
    }

    /** The z-scored context vectors of one subject's samples, without the first {@link #LEAD}, which lack their past. */
    public Sequences contextsAfterLead(int subject, Sequences samples) {
        return moved(contexts(subject, samples), LEAD).map(scales.get(subject)::apply);
    }

    private Sequences contexts(int subject, Sequences samples) {
        return aggregate(latents(inputs.get(subject).apply(samples)));
    }

    /** Takes each subject's z-scores from the training segments. */
    void fitScales(List<Input> segments) {
        Map<Integer, Moments> moments = new TreeMap<>();
        for (Input segment : segments) {
            try (Scope scope = parameters.device().scope()) {
                Sequences samples = parameters.device().sequences(List.of(segment.frames()), segment.width());
                moments.computeIfAbsent(segment.subject(), subject -> new Moments(settings.width()))
                        .add(contexts(segment.subject(), samples).frames().toFloats());
            }
        }
        moments.forEach((subject, own) -> scales.get(subject).fit(own));
    }

    /** The loss is in bits. */
    @Override
    public Map<String, Tensor> losses(Batch<Input> batch) {
        return losses(batch, lengths -> candidates(lengths, batch.seed(), batch.from()));
    }

    Map<String, Tensor> losses(Batch<Input> batch, UnaryOperator<int[]> candidatesOfLengths) {
        Sequences latents =
                latents(intake.apply(batch, (subject, x) -> inputs.get(subject).apply(x)));
        int rows = latents.frames().size(0) * settings.lags();
        Tensor bias = Tensor.concat(0, Collections.nCopies(settings.lags(), predictorBias));
        Tensor predictions = aggregate(latents).frames().matmul(predictor, bias).reshape(rows, settings.width());
        InfoNce.Result result = InfoNce.of(predictions, latents.frames(), candidatesOfLengths.apply(latents.lengths()));
        long count = batch.whole().stream()
                .mapToLong(input -> predictions(frames(input.length())))
                .sum();
        Map<String, Tensor> losses = new LinkedHashMap<>();
        losses.put(LOSS, result.losses().sum().multiply(1 / (count * Math.log(2))));
        losses.put(ACCURACY, result.hits().sum().multiply(1.0 / count));
        return losses;
    }

    long predictions(int frames) {
        return IntStream.range(0, settings.lags())
                .mapToLong(lag -> Math.max(0, frames - OFFSET - lag))
                .sum();
    }

    /** For each frame and lag. A target's negatives are other frames of its segment, and the same for every lag. */
    int[] candidates(int[] lengths, long seed, int firstSequence) {
        int count = settings.negatives() + 1;
        int[] candidates = new int[IntStream.of(lengths).sum() * settings.lags() * count];
        Arrays.fill(candidates, -1);
        int[] drawn = new int[count];
        for (int sequence = 0, first = 0; sequence < lengths.length; first += lengths[sequence++]) {
            SplittableRandom random = new SplittableRandom(Seeds.derive(seed, (long) firstSequence + sequence));
            for (int target = OFFSET; target < lengths[sequence]; target++) {
                drawn[0] = first + target;
                for (int j = 1; j < count; j++) {
                    int other = random.nextInt(lengths[sequence] - 1);
                    drawn[j] = first + (other < target ? other : other + 1);
                }
                for (int lag = 0; lag < Math.min(settings.lags(), target - OFFSET + 1); lag++) {
                    System.arraycopy(
                            drawn,
                            0,
                            candidates,
                            ((first + target - OFFSET - lag) * settings.lags() + lag) * count,
                            count);
                }
            }
        }
        return candidates;
    }
}
