package org.neuroengine.speech.internal.model.ctc;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.neuroengine.speech.internal.model.search.SentenceSearch;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Streamer;
import org.neuroengine.speech.internal.training.Input;

/**
 * Decodes features as they come. A pause ends a sentence and clears the network's state, so neither memory nor the
 * cost of a frame grows. For one thread.
 */
final class Dictation implements Streamer.Sentences {
    private final FrameStream frames;
    private final SentenceSearch search;

    /** {@code like} gives the features' width, subject and day. */
    Dictation(CtcNetwork network, SentenceSearch search, Input like) {
        frames = new FrameStream(network, like);
        this.search = search;
    }

    @Override
    public List<List<Guess>> push(FloatBuffer features) {
        List<List<Guess>> ended = new ArrayList<>();
        FloatBuffer rest = features.duplicate();
        while (frames.fill(rest)) {
            advance(ended);
        }
        return ended;
    }

    private void advance(List<List<Guess>> ended) {
        if (search.advance(frames.next())) {
            ended.add(search.finish());
            frames.forgetThePast();
        }
    }

    @Override
    public List<String> partial() {
        return search.partial();
    }

    @Override
    public List<Guess> finish() {
        List<List<Guess>> ended = new ArrayList<>();
        while (frames.hasPatch()) {
            advance(ended);
        }
        ended.add(search.finish());
        frames.clear();
        return SentenceSearch.joined(ended);
    }
}
