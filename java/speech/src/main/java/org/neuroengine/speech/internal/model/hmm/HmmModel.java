package org.neuroengine.speech.internal.model.hmm;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Scope;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Input;

/** Each training sentence is a chain of its phonemes, and a trial gets the sentence whose Viterbi path is likeliest. */
public final class HmmModel implements Transcriber {
    private final ModelFile file;
    private final HmmSettings settings;
    private final Details details;
    private final Emissions emissions;

    /** A sentence's phonemes, between two pauses that may be skipped. */
    record Chain(List<String> words, int[] states) {}

    /** {@code stays} is each phoneme's probability of lasting another frame. */
    record Details(List<String> phonemes, double[] stays, List<Chain> chains) {}

    public HmmModel(ModelFile file, Device device) {
        this.file = file;
        settings = (HmmSettings) file.recipe().model();
        details = file.details(Details.class);
        emissions = Model.load(
                file.weights(),
                device,
                parameters -> new Emissions(
                        parameters,
                        settings,
                        file.frontEnd(),
                        details.phonemes().size()));
    }

    /** To at least one frame. */
    static Input padded(Input input, int stride) {
        return input.length() >= stride
                ? input
                : input.with(FloatBuffer.allocate(stride * input.width())
                        .put(input.frames().duplicate())
                        .clear());
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        List<Input> inputs = file.frontEnd().inputs(trials, Map.of(), context);
        return new Transcription(trials, inputs.stream().map(this::guesses).toList(), UnaryOperator.identity());
    }

    private List<Guess> guesses(Input input) {
        float[] scores;
        try (Scope scope = emissions.parameters().device().scope()) {
            Batch<Input> batch = Batch.forTesting(List.of(padded(input, emissions.stride())));
            scores = emissions
                    .scores(batch)
                    .frames()
                    .multiply(settings.emissionWeight())
                    .toFloats();
        }
        List<Guess> guesses = new ArrayList<>();
        for (Chain chain : details.chains()) {
            guesses.add(new Guess(chain.words(), viterbi(chain.states(), details.stays(), scores)));
        }
        guesses.sort(Comparator.comparingDouble(guess -> -guess.score()));
        return List.copyOf(guesses.subList(
                0, Math.min(guesses.size(), file.recipe().decoding().best())));
    }

    /** The log-probability of the best path through scores [frames, phonemes]. */
    static double viterbi(int[] states, double[] stays, float[] scores) {
        double[] staying = IntStream.of(states)
                .mapToDouble(phoneme -> Math.log(stays[phoneme]))
                .toArray();
        double[] leaving = IntStream.of(states)
                .mapToDouble(phoneme -> Math.log(1 - stays[phoneme]))
                .toArray();
        double[] best = IntStream.range(0, states.length)
                .mapToDouble(s -> s < 2 ? scores[states[s]] : Double.NEGATIVE_INFINITY)
                .toArray();
        for (int at = stays.length; at < scores.length; at += stays.length) {
            for (int s = states.length - 1; s >= 0; s--) {
                best[s] = scores[at + states[s]]
                        + Math.max(
                                best[s] + staying[s], s == 0 ? Double.NEGATIVE_INFINITY : best[s - 1] + leaving[s - 1]);
            }
        }
        return Math.max(best[states.length - 1], best[Math.max(0, states.length - 2)]);
    }

    @Override
    public Probe<Sentence> probe(List<Trial> trials, Context context) {
        List<Input> inputs = file.frontEnd().inputs(trials, Map.of(), context);
        double rate = file.frontEnd().rate();
        return new Probe<>(
                emissions, HmmTraining.labelled(trials, inputs, details.phonemes(), emissions.stride(), rate));
    }

    @Override
    public void close() {
        emissions.parameters().close();
    }
}
