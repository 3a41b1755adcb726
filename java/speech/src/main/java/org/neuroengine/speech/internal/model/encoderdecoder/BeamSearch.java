package org.neuroengine.speech.internal.model.encoderdecoder;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Scope;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/** Finds each trial's likeliest sentence, keeping a few hypotheses at each word. With one, it is greedy decoding. */
public final class BeamSearch {
    /** Hypotheses that go through the network together. */
    private static final int BATCH = 64;

    private final EncoderDecoder network;
    private final Vocabulary vocabulary;
    private final Recipe.Decoding settings;

    /** {@code row} is where the state before its last word is. */
    private record Hypothesis(int sentence, int[] words, double logProbability, boolean finished, int row) {
        int last() {
            return words.length == 0 ? Vocabulary.END : words[words.length - 1];
        }

        Hypothesis then(int token, double score, int stateRow) {
            int[] longer = token == Vocabulary.END
                    ? words
                    : IntStream.concat(IntStream.of(words), IntStream.of(token)).toArray();
            return new Hypothesis(sentence, longer, logProbability + score, token == Vocabulary.END, stateRow);
        }
    }

    public BeamSearch(EncoderDecoder network, Vocabulary vocabulary, Recipe.Decoding settings) {
        this.vocabulary = vocabulary;
        this.network = network;
        this.settings = settings;
    }

    /** For each trial, the sentences that have ended, the likeliest first. */
    public List<List<Guess>> decode(List<Input> features) {
        List<List<Guess>> sentences = new ArrayList<>();
        int size = Math.max(1, BATCH / settings.beamWidth());
        for (int from = 0; from < features.size(); from += size) {
            try (Scope scope = network.parameters().device().scope()) {
                sentences.addAll(search(features.subList(from, Math.min(features.size(), from + size))));
            }
        }
        return sentences;
    }

    private List<List<Guess>> search(List<Input> features) {
        EncoderDecoder.Encoding encoding = network.encode(Batch.forTesting(features), Dropout.off());
        Recurrent.State state = encoding.last();
        List<List<Hypothesis>> beams = IntStream.range(0, features.size())
                .mapToObj(i -> List.of(new Hypothesis(i, new int[0], 0, false, i)))
                .toList();
        while (!beams.stream().allMatch(this::isSettled)) {
            List<Hypothesis> open = beams.stream()
                    .filter(beam -> !isSettled(beam))
                    .flatMap(List::stream)
                    .filter(h -> !h.finished())
                    .toList();
            int[] rows = open.stream().mapToInt(Hypothesis::row).toArray();
            EncoderDecoder.Reading next = network.read(
                    encoding,
                    open.stream().mapToInt(Hypothesis::sentence).toArray(),
                    state.map(part -> part.gather(rows)),
                    open.stream().mapToInt(Hypothesis::last).toArray(),
                    Dropout.off());
            state = next.state();
            float[] scores = network.logits(next.outputs()).logSoftmax().toFloats();
            beams = beams.stream()
                    .map(beam -> isSettled(beam) ? beam : extend(beam, open, scores))
                    .toList();
        }
        return beams.stream()
                .map(beam -> beam.stream()
                        .takeWhile(Hypothesis::finished)
                        .map(h -> new Guess(vocabulary.decode(h.words()), h.logProbability()))
                        .toList())
                .toList();
    }

    /** Probabilities only fall, so nothing can overtake the best hypotheses once they have ended. */
    private boolean isSettled(List<Hypothesis> beam) {
        return beam.stream().limit(settings.best()).allMatch(Hypothesis::finished);
    }

    private List<Hypothesis> extend(List<Hypothesis> beam, List<Hypothesis> open, float[] scores) {
        int tokens = scores.length / open.size();
        List<Hypothesis> best =
                new ArrayList<>(beam.stream().filter(Hypothesis::finished).toList());
        for (Hypothesis hypothesis : beam) {
            if (hypothesis.finished()) {
                continue;
            }
            int row = open.indexOf(hypothesis);
            int limit = hypothesis.words().length == settings.maxWords() ? Vocabulary.END + 1 : tokens;
            for (int token = Vocabulary.PAD + 1; token < limit; token++) {
                double score = scores[row * tokens + token];
                int place = best.size();
                while (place > 0
                        && hypothesis.logProbability() + score
                                > best.get(place - 1).logProbability()) {
                    place--;
                }
                if (place < settings.beamWidth()) {
                    best.add(place, hypothesis.then(token, score, row));
                    best.subList(Math.min(best.size(), settings.beamWidth()), best.size())
                            .clear();
                }
            }
        }
        return best;
    }
}
