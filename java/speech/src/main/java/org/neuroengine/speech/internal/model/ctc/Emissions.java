package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Tensor;
import org.neuroengine.speech.internal.training.Input;

/** What a network makes of whole inputs: for each, the log-probabilities [frames][tokens]. */
final class Emissions {
    /** The inputs of a batch, and its features, at most. Neither depends on the machine, so no result does. */
    private static final int BATCH_INPUTS = 32;

    private static final long BATCH_FEATURES = 1 << 22;

    private Emissions() {}

    static List<List<float[]>> of(CtcNetwork network, List<Input> inputs) {
        List<List<float[]>> emissions = new ArrayList<>();
        int from = 0;
        long features = 0;
        for (int i = 0; i < inputs.size(); i++) {
            features += (long) inputs.get(i).length() * inputs.get(i).width();
            if (i + 1 == inputs.size() || i + 1 - from == BATCH_INPUTS || features >= BATCH_FEATURES) {
                emissions.addAll(ofBatch(network, inputs.subList(from, i + 1)));
                from = i + 1;
                features = 0;
            }
        }
        return emissions;
    }

    /** An input that is too short for a frame gives none. */
    private static List<List<float[]>> ofBatch(CtcNetwork network, List<Input> inputs) {
        List<Input> readable = inputs.stream()
                .filter(input -> network.framing().frames(input.length()) > 0)
                .toList();
        List<float[]> frames = readable.isEmpty() ? List.of() : frames(network, readable);
        List<List<float[]>> emissions = new ArrayList<>();
        int from = 0;
        for (Input input : inputs) {
            int to = from + network.framing().frames(input.length());
            emissions.add(frames.subList(from, to));
            from = to;
        }
        return emissions;
    }

    private static List<float[]> frames(CtcNetwork network, List<Input> inputs) {
        try (Scope scope = network.parameters().device().scope()) {
            Tensor logits = network.read(inputs).frames();
            float[] values = logits.logSoftmax().toFloats();
            int tokens = logits.size(1);
            List<float[]> frames = new ArrayList<>();
            for (int at = 0; at < values.length; at += tokens) {
                frames.add(Arrays.copyOfRange(values, at, at + tokens));
            }
            return frames;
        }
    }
}
