package org.neuroengine.speech.internal.model.reconstruction;

import java.util.Map;
import java.util.stream.IntStream;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Intake;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Sensors;

/** A network from windows [frames, channels] to mels, trained on the mean squared error. */
public final class Reconstructor implements Network<Frame> {
    private final Parameters parameters;
    private final Intake intake;
    private final Body body;

    /** What the networks differ in. */
    @FunctionalInterface
    interface Body {
        /** Gives [windows, mels]. */
        Tensor apply(Sequences windows, Dropout dropout, boolean training);
    }

    /** For one subject of the sensors, and windows of {@code frames}. */
    public Reconstructor(
            Parameters parameters, ReconstructionSettings settings, Sensors sensors, int subject, int frames) {
        this.parameters = parameters;
        intake = new Intake(parameters, sensors);
        int channels = sensors.widths().get(subject);
        body = switch (settings.network()) {
            case "mlp" -> new Perceptron(parameters, settings, frames * channels);
            case "densenet" -> new DenseNet(parameters, settings, channels, frames);
            case "seq2seq" -> new Seq2Seq(parameters, settings, channels);
            default -> new Ridge(parameters, frames * channels, settings.mels());
        };
    }

    @Override
    public Parameters parameters() {
        return parameters;
    }

    @Override
    public boolean needsWholeBatches() {
        return body instanceof Perceptron || body instanceof DenseNet;
    }

    Tensor predict(Batch<? extends Example> batch) {
        return body.apply(intake.apply(batch, (subject, windows) -> windows), batch.dropout(), batch.training());
    }

    @Override
    public Map<String, Tensor> losses(Batch<Frame> batch) {
        Tensor predicted = predict(batch);
        Tensor targets = parameters
                .device()
                .sequences(batch.part().stream().map(Frame::target).toList(), predicted.size(1))
                .frames();
        return Map.of(
                LOSS,
                predicted
                        .subtract(targets)
                        .square()
                        .sum()
                        .multiply(1.0 / batch.whole().size() / predicted.size(1)));
    }

    /** Each window as one row. */
    static Sequences flattened(Sequences windows) {
        int count = windows.count();
        return new Sequences(
                windows.frames().reshape(count, windows.frames().shape().elements() / count),
                IntStream.generate(() -> 1).limit(count).toArray());
    }
}
