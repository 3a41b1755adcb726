package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Scope;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/**
 * Decodes features as they come. A pause ends a sentence and clears the network's state, so neither memory nor the
 * cost of a frame grows. Offline decoding of a causal model goes through here too, which is why the two agree. For one thread.
 */
public final class Dictation implements Streamer.Sentences {
    private final CtcNetwork network;
    private final Supplier<PrefixSearch> searches;
    private final Input frame; // the samples of the frame that is being filled
    private final int pauseFrames;
    private final int maxWords;
    private PrefixSearch search;
    private List<float[]> states = List.of();
    private int filled;
    private int quiet;
    private boolean spoken;

    /** {@code like} gives the features' width, subject and day. */
    Dictation(CtcNetwork network, Supplier<PrefixSearch> searches, Input like, int pauseFrames, int maxWords) {
        this.network = network;
        this.searches = searches;
        this.pauseFrames = pauseFrames;
        this.maxWords = maxWords;
        frame = like.with(FloatBuffer.allocate(network.stride() * like.width()));
        search = searches.get();
    }

    @Override
    public List<List<Guess>> push(FloatBuffer features) {
        List<List<Guess>> ended = new ArrayList<>();
        for (int at = features.position(), count; at < features.limit(); at += count) {
            count = Math.min(features.limit() - at, frame.frames().capacity() - filled);
            frame.frames().put(filled, features, at, count);
            filled = (filled + count) % frame.frames().capacity();
            if (filled == 0 && step()) {
                ended.add(finish());
            }
        }
        return ended;
    }

    /** Whether the sentence is over. */
    private boolean step() {
        Device device = network.parameters().device();
        float[] scores;
        try (Scope scope = device.scope()) {
            CtcNetwork.Reading reading = network.read(
                    Batch.forTesting(List.of(frame)),
                    states.stream()
                            .map(state -> new Recurrent.State(List.of(device.tensor(state, 1, state.length))))
                            .toList());
            states = reading.states().stream()
                    .map(state -> state.hidden().toFloats())
                    .toList();
            scores = reading.logits().frames().logSoftmax().toFloats();
        }
        search.advance(scores);
        boolean blank = scores[Spelling.BLANK] > Math.log(0.5);
        spoken |= !blank;
        quiet = blank && spoken ? quiet + 1 : 0;
        return quiet >= pauseFrames || (!blank && search.partial().size() >= maxWords);
    }

    @Override
    public List<String> partial() {
        return search.partial();
    }

    @Override
    public List<Guess> finish() {
        List<Guess> guesses = search.finish();
        search = searches.get();
        states = List.of();
        filled = 0;
        quiet = 0;
        spoken = false;
        return guesses;
    }

    /** The sentences of one trial as one. Only the last has several guesses. */
    public static List<Guess> joined(List<List<Guess>> sentences) {
        List<List<Guess>> said = sentences.size() > 1
                        && sentences.get(sentences.size() - 1).get(0).words().isEmpty()
                ? sentences.subList(0, sentences.size() - 1)
                : sentences;
        List<Guess> earlier = said.subList(0, said.size() - 1).stream()
                .map(guesses -> guesses.get(0))
                .toList();
        return said.get(said.size() - 1).stream()
                .map(last -> new Guess(
                        Stream.concat(earlier.stream(), Stream.of(last))
                                .flatMap(guess -> guess.words().stream())
                                .toList(),
                        last.score()
                                + earlier.stream().mapToDouble(Guess::score).sum()))
                .toList();
    }
}
