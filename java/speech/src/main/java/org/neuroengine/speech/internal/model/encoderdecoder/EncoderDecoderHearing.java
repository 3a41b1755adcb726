package org.neuroengine.speech.internal.model.encoderdecoder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neuroengine.engine.Dropout;
import org.neuroengine.engine.Recurrent;
import org.neuroengine.engine.Scope;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.text.Rescorer;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/** Searches trials for their sentences, or scores given ones. */
record EncoderDecoderHearing(EncoderDecoder network, Vocabulary vocabulary, List<Trial> trials, List<Input> inputs)
        implements Rescorer.Hearing {
    /** Trials that go through the network together. */
    private static final int BATCH = 8;

    /** As in the paper, a word outside the vocabulary is right if it is predicted as unknown. */
    @Override
    public Transcription search(Recipe.Decoding settings) {
        return new Transcription(
                trials, new BeamSearch(network, vocabulary, settings).decode(inputs), vocabulary::known);
    }

    @Override
    public List<double[]> scores(List<List<List<String>>> sentences) {
        List<double[]> scores = new ArrayList<>();
        for (int from = 0; from < inputs.size(); from += BATCH) {
            int to = Math.min(inputs.size(), from + BATCH);
            try (Scope scope = network.parameters().device().scope()) {
                EncoderDecoder.Encoding encoding =
                        network.encode(Batch.forTesting(inputs.subList(from, to)), Dropout.off());
                for (int trial = from; trial < to; trial++) {
                    scores.add(logProbabilities(encoding, trial - from, sentences.get(trial)));
                }
            }
        }
        return scores;
    }

    /** The decoder reads one trial's sentences side by side. One that has ended reads its end again, which is not counted. */
    private double[] logProbabilities(EncoderDecoder.Encoding encoding, int trial, List<List<String>> sentences) {
        List<int[]> tokens = sentences.stream()
                .map(sentence -> Vocabulary.framed(vocabulary.encode(sentence)))
                .toList();
        int longest = tokens.stream().mapToInt(framed -> framed.length).max().orElse(0);
        int[] rows = new int[tokens.size()];
        Arrays.fill(rows, trial);
        double[] sums = new double[tokens.size()];
        try (Scope scope = network.parameters().device().scope()) {
            Recurrent.State state = encoding.last().map(part -> part.gather(rows));
            for (int step = 0; step + 1 < longest; step++) {
                EncoderDecoder.Reading reading = network.read(encoding, rows, state, at(tokens, step), Dropout.off());
                state = reading.state();
                float[] losses = network.logits(reading.outputs())
                        .crossEntropy(at(tokens, step + 1))
                        .toFloats();
                for (int row = 0; row < sums.length; row++) {
                    sums[row] -= step + 1 < tokens.get(row).length ? losses[row] : 0;
                }
            }
        }
        for (int row = 0; row < sums.length; row++) {
            if (!vocabulary.known(sentences.get(row)).equals(sentences.get(row))) {
                sums[row] = Double.NEGATIVE_INFINITY;
            }
        }
        return sums;
    }

    private static int[] at(List<int[]> tokens, int step) {
        return tokens.stream()
                .mapToInt(framed -> framed[Math.min(step, framed.length - 1)])
                .toArray();
    }
}
