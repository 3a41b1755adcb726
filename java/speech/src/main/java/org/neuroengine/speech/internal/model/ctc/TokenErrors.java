package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.support.scoring.ErrorRates;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.training.Input;

/**
 * The errors of the network alone: the likeliest token at each frame, with no lexicon.
 *
 * @param name {@code cer} for letters, and {@code per} for phonemes
 */
record TokenErrors(String name, List<List<String>> references, List<List<String>> emitted) {
    static TokenErrors of(CtcNetwork network, Spelling spelling, List<Trial> trials, List<Input> inputs) {
        List<List<String>> emitted = new ArrayList<>();
        for (List<float[]> frames : Emissions.of(network, inputs)) {
            emitted.add(greedy(frames, spelling));
        }
        return of(spelling, trials, emitted);
    }

    static TokenErrors of(Spelling spelling, List<Trial> trials, List<List<String>> emitted) {
        List<List<String>> references =
                trials.stream().map(new Targets(spelling)::units).toList();
        return new TokenErrors(spelling.pronunciations().isEmpty() ? "cer" : "per", references, emitted);
    }

    /** Repeats are merged, and blanks dropped. */
    static List<String> greedy(List<float[]> frames, Spelling spelling) {
        List<String> tokens = new ArrayList<>();
        int previous = Spelling.BLANK;
        for (float[] frame : frames) {
            int best = 0;
            for (int token = 1; token < frame.length; token++) {
                best = frame[token] > frame[best] ? token : best;
            }
            if (best != Spelling.BLANK && best != previous) {
                tokens.add(spelling.tokens().get(best));
            }
            previous = best;
        }
        return tokens;
    }

    double mean() {
        return ErrorRates.mean(references, emitted);
    }

    Metrics.Scores addTo(Metrics.Scores scores) {
        return ErrorRates.add(scores, name, references, emitted);
    }
}
