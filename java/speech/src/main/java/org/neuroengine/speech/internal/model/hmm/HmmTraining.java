package org.neuroengine.speech.internal.model.hmm;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.text.Phonemes;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.training.Input;

/** Fits the HMM in one step: each subject's emissions, each sentence's chain of phonemes, and how long phonemes last. */
final class HmmTraining {
    private HmmTraining() {}

    static ModelFile train(Job job) {
        HmmSettings settings = (HmmSettings) job.recipe().model();
        List<Trial> trials = job.split().train();
        List<String> phonemes = new Phonemes().classes(trials);
        try (Parameters parameters = new Parameters(job.context().device(), 0)) {
            Emissions emissions = new Emissions(parameters, settings, job.frontEnd(), phonemes.size());
            List<Input> inputs = job.trainingInputs(trials);
            List<Sentence> sentences = labelled(
                    trials, inputs, phonemes, emissions.stride(), job.frontEnd().rate());
            job.started().run();
            Map<String, HostTensor> weights = parameters.save();
            for (Map.Entry<Integer, List<Sentence>> subject :
                    bySubject(sentences).entrySet()) {
                Map<String, HostTensor> fitted =
                        emissions.fit(subject.getValue(), settings.components(), phonemes.size());
                weights.putAll(Archive.prefixed("input." + subject.getKey() + ".", fitted));
            }
            return job.finished(chains(trials, sentences, phonemes), weights);
        }
    }

    private static Map<Integer, List<Sentence>> bySubject(List<Sentence> sentences) {
        Map<Integer, List<Sentence>> groups = new LinkedHashMap<>();
        for (Sentence sentence : sentences) {
            groups.computeIfAbsent(sentence.input().subject(), key -> new ArrayList<>())
                    .add(sentence);
        }
        return groups;
    }

    /** With the phoneme at the middle of each frame of {@code stride} features, which are at a rate in Hz. */
    static List<Sentence> labelled(
            List<Trial> trials, List<Input> inputs, List<String> classes, int stride, double rate) {
        Phonemes phonemes = new Phonemes();
        List<Sentence> sentences = new ArrayList<>();
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            if (trial.source().phonemes() == null) {
                throw new BadInputException(
                        "%s: the HMM needs the times of the phonemes. Give a phonemes column.", trial.place());
            }
            Input input = HmmModel.padded(inputs.get(i), stride);
            double[] times = new double[input.length() / stride];
            Arrays.setAll(times, t -> trial.local().start() + (t + 0.5) * stride / rate);
            sentences.add(new Sentence(input, new int[0], null, phonemes.at(trial, times, classes)));
        }
        return sentences;
    }

    /** Of a sentence's repeats, the one with the most phonemes stands for it. */
    private static HmmModel.Details chains(List<Trial> trials, List<Sentence> sentences, List<String> phonemes) {
        double[] frames = new double[phonemes.size()];
        double[] visits = new double[phonemes.size()];
        Map<List<String>, HmmModel.Chain> chains = new LinkedHashMap<>();
        for (int i = 0; i < trials.size(); i++) {
            int[] labels = betweenPauses(requireNonNull(sentences.get(i).phonemes()));
            int[] states = withoutRepeats(labels);
            IntStream.of(labels).forEach(label -> frames[label]++);
            IntStream.of(states).forEach(label -> visits[label]++);
            List<String> words = trials.get(i).words();
            HmmModel.Chain longest = chains.get(words);
            if (longest == null || states.length > longest.states().length) {
                chains.put(words, new HmmModel.Chain(words, states));
            }
        }
        double[] stays = new double[phonemes.size()];
        Arrays.setAll(stays, p -> (frames[p] - visits[p] + 1) / (frames[p] + 2));
        return new HmmModel.Details(phonemes, stays, List.copyOf(chains.values()));
    }

    /** The pause is class 0. */
    private static int[] betweenPauses(int[] labels) {
        int[] framed = new int[labels.length + 2];
        System.arraycopy(labels, 0, framed, 1, labels.length);
        return framed;
    }

    private static int[] withoutRepeats(int[] labels) {
        return IntStream.range(0, labels.length)
                .filter(t -> t == 0 || labels[t] != labels[t - 1])
                .map(t -> labels[t])
                .toArray();
    }
}
