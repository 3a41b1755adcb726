package org.neuroengine.speech.internal.model.reconstruction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.signal.internal.audio.MelFormat;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.statistics.Logistic;
import org.neuroengine.speech.internal.support.statistics.NullDistribution;

/** Tells words or speakers apart, and scores that. */
final class Identifier {
    /** The deviations of the noise that is added to a classifier's training data in the noise study. */
    static final List<Double> NOISES = List.of(0.0, 0.1, 0.5, 1.0, 2.0);

    private static final int MAX_SPECIMENS = 600;
    private static final int MAX_CLASSES = 100;

    private Identifier() {}

    record Specimen(String label, float[] features) {}

    /** Puts a classifier among the weights and returns its classes; none if there are too few, too many, or no repeats. */
    static List<String> fit(String name, List<Specimen> all, double noise, Map<String, HostTensor> weights) {
        List<String> classes =
                all.stream().map(Specimen::label).distinct().sorted().toList();
        if (classes.size() < 2 || classes.size() > MAX_CLASSES || classes.size() == all.size()) {
            return List.of();
        }
        Random random = new Random(0);
        List<Specimen> used = new ArrayList<>(all);
        Collections.shuffle(used, random);
        used = used.subList(0, Math.min(used.size(), MAX_SPECIMENS));
        List<float[]> examples =
                used.stream().map(specimen -> specimen.features().clone()).toList();
        examples.forEach(example ->
                IntStream.range(0, example.length).forEach(i -> example[i] += (float) (noise * random.nextGaussian())));
        weights.put(
                name,
                Logistic.fit(
                                examples,
                                used.stream()
                                        .mapToInt(specimen -> classes.indexOf(specimen.label()))
                                        .toArray(),
                                classes.size())
                        .weights());
        return classes;
    }

    /** A second of normalised spectrogram as 15 frames of 20 bands. */
    static float[] voiceprint(Targets targets, float[] frames) {
        MelFormat own = targets.format();
        return own.convert(frames, new MelFormat(new MelScale(20, own.scale().topHz()), 15, own.window()), 15);
    }

    private static double[] hits(List<String> truths, List<String> answers) {
        double[] hits = new double[truths.size()];
        Arrays.setAll(hits, i -> truths.get(i).equals(answers.get(i)) ? 1 : 0);
        return hits;
    }

    static double accuracy(List<String> truths, List<String> answers) {
        return Arrays.stream(hits(truths, answers)).average().orElse(0);
    }

    /** Chance is the same answers dealt at random to the trials of each group. */
    static void score(
            Metrics.Scores scores,
            String name,
            List<String> truths,
            List<String> answers,
            Collection<List<Integer>> groups) {
        NullDistribution chance = NullDistribution.of(random -> accuracy(
                truths,
                IntStream.of(NullDistribution.permutation(groups, random))
                        .mapToObj(answers::get)
                        .toList()));
        scores.add(name, hits(truths, answers), chance.mean());
        scores.bound(name, "permutation_95", chance.percentile95());
        scores.bound(name, "p_permutation", chance.p(accuracy(truths, answers)));
    }
}
