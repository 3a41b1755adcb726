package org.neuroengine.speech.internal.model.hmm;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Phonemes;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.support.store.Archive;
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

    public static ModelFile train(Job job) {
        HmmSettings settings = (HmmSettings) job.recipe().model();
        List<Trial> trials = job.split().train();
        List<String> phonemes = new Phonemes().classes(trials);
        try (Parameters parameters = new Parameters(job.context().device(), 0)) {
            Emissions emissions = new Emissions(parameters, settings, job.frontEnd(), phonemes.size());
            List<Sentence> sentences = labelled(
                    trials,
                    job.trainingInputs(trials),
                    phonemes,
                    emissions.stride(),
                    job.frontEnd().rate());
            job.started().run();
            Map<String, HostTensor> weights = parameters.save();
            for (int subject : sentences.stream()
                    .map(sentence -> sentence.input().subject())
                    .distinct()
                    .toList()) {
                List<Sentence> own = sentences.stream()
                        .filter(sentence -> sentence.input().subject() == subject)
                        .toList();
                weights.putAll(Archive.prefixed(
                        "input." + subject + ".", emissions.fit(own, settings.components(), phonemes.size())));
            }
            return job.finished(chains(trials, sentences, phonemes), weights);
        }
    }

    private static List<Sentence> labelled(
            List<Trial> trials, List<Input> inputs, List<String> classes, int stride, double rate) {
        Phonemes phonemes = new Phonemes();
        return IntStream.range(0, trials.size())
                .mapToObj(i -> {
                    Trial trial = trials.get(i);
                    if (trial.source().phonemes() == null) {
                        throw new BadInputException(
                                "%s: the HMM needs the times of the phonemes. Give a phonemes column.", trial.place());
                    }
                    Input input = padded(inputs.get(i), stride);
                    double[] times = IntStream.range(0, input.length() / stride)
                            .mapToDouble(t -> trial.local().start() + (t + 0.5) * stride / rate)
                            .toArray();
                    return new Sentence(input, new int[0], null, phonemes.at(trial, times, classes));
                })
                .toList();
    }

    private static Input padded(Input input, int stride) {
        return input.length() >= stride
                ? input
                : input.with(FloatBuffer.allocate(stride * input.width())
                        .put(input.frames().duplicate())
                        .clear());
    }

    /** Of a sentence's repeats, the one with the most phonemes stands for it. */
    private static Details chains(List<Trial> trials, List<Sentence> sentences, List<String> phonemes) {
        double[] frames = new double[phonemes.size()];
        double[] visits = new double[phonemes.size()];
        Map<List<String>, Chain> chains = new LinkedHashMap<>();
        for (int i = 0; i < trials.size(); i++) {
            int[] labels = IntStream.concat(
                            IntStream.concat(
                                    IntStream.of(0),
                                    IntStream.of(requireNonNull(sentences.get(i).phonemes()))),
                            IntStream.of(0))
                    .toArray();
            int[] states = IntStream.range(0, labels.length)
                    .filter(t -> t == 0 || labels[t] != labels[t - 1])
                    .map(t -> labels[t])
                    .toArray();
            IntStream.of(labels).forEach(label -> frames[label]++);
            IntStream.of(states).forEach(label -> visits[label]++);
            chains.merge(
                    trials.get(i).words(),
                    new Chain(trials.get(i).words(), states),
                    (a, b) -> b.states().length > a.states().length ? b : a);
        }
        return new Details(
                phonemes,
                IntStream.range(0, frames.length)
                        .mapToDouble(p -> (frames[p] - visits[p] + 1) / (frames[p] + 2))
                        .toArray(),
                List.copyOf(chains.values()));
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        List<List<Guess>> guesses = file.frontEnd().inputs(trials, Map.of(), context).stream()
                .map(input -> {
                    try (Scope scope = emissions.parameters().device().scope()) {
                        float[] scores = emissions
                                .scores(Batch.forTesting(List.of(padded(input, emissions.stride()))))
                                .frames()
                                .multiply(settings.emissionWeight())
                                .toFloats();
                        return details.chains().stream()
                                .map(chain ->
                                        new Guess(chain.words(), viterbi(chain.states(), details.stays(), scores)))
                                .sorted(Comparator.comparingDouble(guess -> -guess.score()))
                                .limit(file.recipe().decoding().best())
                                .toList();
                    }
                })
                .toList();
        return new Transcription(trials, guesses, UnaryOperator.identity());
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
        return new Probe<>(
                emissions,
                labelled(
                        trials,
                        file.frontEnd().inputs(trials, Map.of(), context),
                        details.phonemes(),
                        emissions.stride(),
                        file.frontEnd().rate()));
    }

    @Override
    public void close() {
        emissions.parameters().close();
    }
}
