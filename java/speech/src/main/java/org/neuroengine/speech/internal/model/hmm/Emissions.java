package org.neuroengine.speech.internal.model.hmm;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.statistics.Principal;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Intake;
import org.neuroengine.speech.internal.training.Network;

/**
 * The log-likelihood of each phoneme at each frame, up to a constant: Gaussians with one covariance over the principal
 * components of a short window. That is linear in the window, so it is one layer.
 */
final class Emissions implements Network<Sentence> {
    private static final int MAX_FITTED_FRAMES = 30_000;
    private final Parameters parameters;
    private final Intake intake;
    private final List<Linear> layers;
    private final int stride;
    private final int taps;

    Emissions(Parameters parameters, HmmSettings settings, FrontEnd frontEnd, int phonemes) {
        this.parameters = parameters;
        stride = ModelSettings.stride(frontEnd.rate(), settings.frameRate());
        taps = settings.windowFrames();
        intake = new Intake(parameters, frontEnd.sensors());
        layers = Intake.perSubject(
                parameters,
                frontEnd.sensors(),
                (own, width) -> new Linear(own, taps * width, phonemes, Init.constant(0), Init.constant(0)));
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    int stride() {
        return stride;
    }

    /** Each frame's window, of frames that are means of {@code stride} samples. */
    private Sequences windows(Sequences features) {
        Sequences frames = features.pooled(stride);
        IntStream.Builder rows = IntStream.builder();
        int first = 0;
        for (int length : frames.lengths()) {
            for (int i = 0; i < length * taps; i++) {
                rows.add(first + Math.max(0, Math.min(length - 1, i / taps + i % taps - taps / 2)));
            }
            first += length;
        }
        return frames.map(x -> x.gather(rows.build().toArray()).reshape(x.size(0), taps * x.size(1)));
    }

    Sequences scores(Batch<? extends Example> batch) {
        return intake.apply(batch, (subject, features) -> windows(features).map(layers.get(subject)::apply));
    }

    @Override
    public Map<String, Tensor> losses(Batch<Sentence> batch) {
        int[] labels = batch.part().stream()
                .flatMapToInt(sentence -> IntStream.of(requireNonNull(sentence.phonemes())))
                .toArray();
        int frames = batch.whole().stream()
                .mapToInt(sentence -> sentence.input().length() / stride)
                .sum();
        return Map.of(LOSS, scores(batch).frames().crossEntropy(labels).sum().multiply(1.0 / frames));
    }

    /** The layer of one subject's sentences. */
    Map<String, HostTensor> fit(List<Sentence> sentences, int components, int phonemes) {
        Device device = parameters.device();
        int every = 1
                + sentences.stream()
                                .mapToInt(sentence -> sentence.input().length() / stride)
                                .sum()
                        / MAX_FITTED_FRAMES;
        List<FloatBuffer> rows = new ArrayList<>();
        List<Integer> labels = new ArrayList<>();
        for (Sentence sentence : sentences) {
            try (Scope scope = device.scope()) {
                Tensor windows = windows(device.sequences(
                                List.of(sentence.input().frames()),
                                sentence.input().width()))
                        .frames();
                for (int t = 0; t < windows.size(0); t += every) {
                    rows.add(FloatBuffer.wrap(windows.gather(t).toFloats()));
                    labels.add(requireNonNull(sentence.phonemes())[t]);
                }
            }
        }
        Principal principal = Principal.of(rows, components, device);
        DMatrixRMaj scores = principal.project(rows, device);
        int size = scores.numCols;
        int[] counts = IntStream.range(0, phonemes)
                .map(phoneme -> Collections.frequency(labels, phoneme))
                .toArray();
        DMatrixRMaj means = new DMatrixRMaj(size, phonemes);
        IntStream.range(0, scores.data.length)
                .forEach(i -> means.add(i % size, labels.get(i / size), scores.data[i] / counts[labels.get(i / size)]));
        Arrays.setAll(
                scores.data,
                i -> (scores.data[i] - means.get(i % size, labels.get(i / size))) / Math.sqrt(rows.size()));
        DMatrixRMaj covariance = CommonOps_DDRM.multTransA(scores, scores, null);
        IntStream.range(0, size)
                .forEach(i -> covariance.add(i, i, 1e-3 * principal.variances()[i]));
        DMatrixRMaj weights = new DMatrixRMaj(size, phonemes);
        CommonOps_DDRM.solve(covariance, means, weights);
        return principal.then(
                weights,
                IntStream.range(0, phonemes)
                        .mapToDouble(p -> -0.5
                                * IntStream.range(0, size)
                                        .mapToDouble(i -> weights.get(i, p) * means.get(i, p))
                                        .sum())
                        .toArray());
    }
}
