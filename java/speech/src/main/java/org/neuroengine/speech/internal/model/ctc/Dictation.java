package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Scope;
import org.neuroengine.speech.internal.model.search.SentenceSearch;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/**
 * Decodes features as they come. A pause ends a sentence and clears the network's state, so neither memory nor the
 * cost of a frame grows. For one thread.
 */
final class Dictation implements Streamer.Sentences {
    private final CtcNetwork network;
    private final SentenceSearch search;
    private final Input frame; // the samples of the frame that is being filled
    private List<float[]> states = List.of();
    private int filled;

    /** {@code like} gives the features' width, subject and day. */
    Dictation(CtcNetwork network, SentenceSearch search, Input like) {
        this.network = network;
        this.search = search;
        frame = like.with(FloatBuffer.allocate(network.stride() * like.width()));
    }

    @Override
    public List<List<Guess>> push(FloatBuffer features) {
        List<List<Guess>> ended = new ArrayList<>();
        for (int at = features.position(), count; at < features.limit(); at += count) {
            count = Math.min(features.limit() - at, frame.frames().capacity() - filled);
            frame.frames().put(filled, features, at, count);
            filled = (filled + count) % frame.frames().capacity();
            if (filled == 0 && search.advance(step())) {
                ended.add(finish());
            }
        }
        return ended;
    }

    /** The log-probability of each token at the frame that has just been filled. */
    private float[] step() {
        Device device = network.parameters().device();
        try (Scope scope = device.scope()) {
            List<Recurrent.State> before = new ArrayList<>();
            for (float[] state : states) {
                before.add(new Recurrent.State(List.of(device.tensor(state, 1, state.length))));
            }
            CtcNetwork.Reading reading = network.read(Batch.forTesting(List.of(frame)), before);
            states = reading.states().stream()
                    .map(state -> state.hidden().toFloats())
                    .toList();
            return reading.logits().frames().logSoftmax().toFloats();
        }
    }

    @Override
    public List<String> partial() {
        return search.partial();
    }

    @Override
    public List<Guess> finish() {
        states = List.of();
        filled = 0;
        return search.finish();
    }
}
