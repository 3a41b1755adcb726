package org.neuroengine.speech.internal.store;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neuroengine.engine.Device;
import org.neuroengine.speech.internal.data.Trial;

/**
 * {@code metrics.json}: scores as fractions, each beside its chance level.
 *
 * @param simulated whether the training or the test data was
 * @param trials how many were scored
 * @param trainedOn how many of those the model had learnt from
 */
public record Metrics(
        int formatVersion,
        Map<String, Double> test,
        Map<String, Double> chance,
        String device,
        boolean simulated,
        int trials,
        int trainedOn) {
    public static final int VERSION = 1;

    public static Metrics of(Scores scores, ModelFile.Provenance model, List<Trial> trials, Device device) {
        Set<String> learnt = new HashSet<>(model.trials());
        boolean simulated = model.simulated()
                || trials.stream().anyMatch(trial -> trial.source().simulated());
        int seen = (int)
                trials.stream().map(Trial::fingerprint).filter(learnt::contains).count();
        return new Metrics(VERSION, scores.test(), scores.chance(), device.name(), simulated, trials.size(), seen);
    }

    /** Measures by name, and what each would be if the model ignored its input. */
    public record Scores(Map<String, Double> test, Map<String, Double> chance) {}
}
