package org.neuroengine.speech.internal.model.wav2vec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    static final String ACCURACY = "contrastive_accuracy";
    private final Parameters parameters;
    private final Wav2VecSettings settings;
    private final TimeScale time;
    private final Intake intake;
    private final List<Layer> inputs;
    private final List<ContextScale> scales;
    private final List<Layer> encoder = new ArrayList<>();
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

    /** For features at the paper's rate. */
    public Wav2Vec(Parameters parameters, Wav2VecSettings settings, Sensors sensors) {
        this(parameters, settings, TimeScale.of(settings, TimeScale.PAPER_RATE), sensors);
    }

    Wav2Vec(Parameters parameters, Wav2VecSettings settings, TimeScale time, Sensors sensors) {
        this.parameters = parameters;
        this.settings = settings;
        this.time = time;
        int width = settings.width();
        List<TimeScale.Window> windows = time.encoder();
        intake = new Intake(parameters, sensors);
        inputs = Intake.perSubject(parameters, sensors, (own, channels) -> layer(own, channels, windows.get(0), false));
        scales = Intake.perSubject(
                parameters, sensors, (own, channels) -> new ContextScale(own.child("context"), width));
        for (TimeScale.Window window : windows.subList(1, windows.size())) {
            encoder.add(layer(parameters.child("encoder." + encoder.size()), width, window, false));
        }
        for (int taps : time.aggregator()) {
            Parameters own = parameters.child("aggregator." + aggregator.size());
            aggregator.add(layer(own, width, new TimeScale.Window(taps, 1), true));
        }
        int outputs = time.lags().size() * width;
        predictor = parameters.create("predictor.weight", Init.fanIn(outputs), width, outputs);
        predictorBias = parameters.create("predictor.bias", Init.constant(0), width);
    }

    private Layer layer(Parameters own, int channels, TimeScale.Window window, boolean bias) {
        int taps = window.taps();
        Init init = Init.fanIn(channels * taps);
        return new Layer(
                new Convolution(
                        own,
                        new Convolution.Size(channels, settings.width(), taps, window.stride()),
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

    private Sequences latents(Sequences first) {
        Sequences x = first;
        for (Layer layer : encoder) {
            x = layer.apply(x);
        }
        return settings.compression().equals("log") ? x.map(y -> y.abs().add(1).log()) : x;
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

    /** The z-scored context vectors of one subject's samples, without the first {@link TimeScale#lead}, which lack their past. */
    public Sequences contextsAfterLead(int subject, Sequences samples) {
        return moved(contexts(subject, samples), time.lead()).map(scales.get(subject)::apply);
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
        Negatives negatives = new Negatives(settings, time);
        return losses(batch, lengths -> negatives.candidates(lengths, batch.seed(), batch.from()));
    }

    Map<String, Tensor> losses(Batch<Input> batch, UnaryOperator<int[]> candidatesOfLengths) {
        InfoNce.Result result = outcomes(batch, candidatesOfLengths);
        long count = batch.whole().stream().mapToLong(this::predictions).sum();
        Map<String, Tensor> losses = new LinkedHashMap<>();
        losses.put(LOSS, result.losses().sum().multiply(1 / (count * Math.log(2))));
        losses.put(ACCURACY, result.hits().sum().multiply(1.0 / count));
        return losses;
    }

    /** Of each prediction [frames · lags], with the loss in nats. The negatives are the same each time. */
    InfoNce.Result outcomes(Input segment) {
        Batch<Input> batch = Batch.forTesting(List.of(segment));
        Negatives negatives = new Negatives(settings, time);
        return outcomes(batch, lengths -> negatives.candidates(lengths, batch.seed(), batch.from()));
    }

    private InfoNce.Result outcomes(Batch<Input> batch, UnaryOperator<int[]> candidatesOfLengths) {
        Sequences latents =
                latents(intake.apply(batch, (subject, x) -> inputs.get(subject).apply(x)));
        int lags = time.lags().size();
        int rows = latents.frames().size(0) * lags;
        Tensor bias = Tensor.concat(0, Collections.nCopies(lags, predictorBias));
        Tensor predictions = aggregate(latents).frames().matmul(predictor, bias).reshape(rows, settings.width());
        return InfoNce.of(predictions, latents.frames(), candidatesOfLengths.apply(latents.lengths()));
    }

    private long predictions(Input segment) {
        return time.predictions(time.frames(segment.length()));
    }
}
