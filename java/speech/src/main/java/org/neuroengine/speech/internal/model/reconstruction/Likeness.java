package org.neuroengine.speech.internal.model.reconstruction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.neuroengine.signal.internal.audio.Stoi;
import org.neuroengine.signal.internal.audio.VoiceActivity;
import org.neuroengine.speech.internal.model.audio.Rendition;
import org.neuroengine.speech.internal.model.audio.Sound;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.statistics.NullDistribution;
import org.neuroengine.speech.internal.support.work.Context;

/** The low-level measures of reconstructions, each between its lower and upper bounds. */
final class Likeness {
    /** The most outputs that a truth is compared with for chance. STOI takes far longer than the other measures. */
    static final int GROUP = 200;

    private static final int STOI_GROUP = 20;

    private final List<Rendition> renditions;
    private final List<List<Sound>> silences;
    private final Map<String, Measured> measures = new LinkedHashMap<>();

    /** {@code against} measures any sound against each trial's truth. */
    private record Measured(List<ToDoubleFunction<Sound>> against, Pairings pairings) {
        double of(int trial, Sound sound) {
            return against.get(trial).applyAsDouble(sound);
        }
    }

    /** {@code silences} has for each subject what the network makes of times without speech. */
    Likeness(List<Rendition> renditions, List<List<Sound>> silences) {
        this.renditions = renditions;
        this.silences = silences;
        define("pearson", GROUP, truth -> other -> Sound.pearson(truth.frames(), other.frames()));
        define("stoi", STOI_GROUP, Likeness::stoi);
        define("vad_match", GROUP, Likeness::voicing);
    }

    private static ToDoubleFunction<Sound> stoi(Sound truth) {
        Stoi stoi = new Stoi(truth.prepared());
        return other -> stoi.isDefined() ? stoi.of(other.prepared()) : Double.NaN;
    }

    private static ToDoubleFunction<Sound> voicing(Sound truth) {
        return other -> VoiceActivity.isAvailable() ? VoiceActivity.match(truth.voiced(), other.voiced()) : Double.NaN;
    }

    private void define(String name, int group, Function<Sound, ToDoubleFunction<Sound>> measure) {
        List<ToDoubleFunction<Sound>> against = new ArrayList<>();
        for (Rendition rendition : renditions) {
            against.add(measure.apply(rendition.truth().limitedTo(Excerpts.recordedSeconds(rendition.trial()))));
        }
        Pairings.Measure pair = (truth, output) ->
                against.get(truth).applyAsDouble(renditions.get(output).network());
        measures.put(name, new Measured(against, new Pairings(Rendition.subjects(renditions), group, pair)));
    }

    /** NaN where it is not defined. */
    double of(String name, int trial) {
        return requireNonNull(measures.get(name)).pairings().of(trial);
    }

    void score(Metrics.Scores scores, Context context) {
        measures.forEach((name, measured) -> score(scores, name, measured, context));
    }

    private void score(Metrics.Scores scores, String name, Measured measured, Context context) {
        int[] defined = measured.pairings().defined();
        if (defined.length < renditions.size()) {
            context.notice(
                    name.equals("stoi")
                            ? "STOI needs 0.4 s of sound, so %d of the %d trials are left out of it."
                            : "The voice activity detector does not load here, so its measure is left out.",
                    renditions.size() - defined.length,
                    renditions.size());
        }
        if (defined.length == 0) {
            return;
        }
        double score = measured.pairings().score(scores, name);
        if (renditions.stream()
                .noneMatch(rendition -> silences.get(rendition.subject()).isEmpty())) {
            NullDistribution shifted = shifted(measured, defined);
            scores.bound(name, "shift", shifted.mean());
            scores.bound(name, "shift_95", shifted.percentile95());
            scores.bound(name, "p_shift", shifted.p(score));
        }
        scores.bound(
                name,
                "linear",
                Pairings.mean(defined, i -> measured.of(i, renditions.get(i).linear())));
        scores.bound(
                name,
                "upper",
                Pairings.mean(defined, i -> measured.of(i, renditions.get(i).resynthesised())));
        scores.bound(name, "trials", defined.length);
    }

    /** Each truth against one of its subject's silences. */
    private NullDistribution shifted(Measured measured, int[] defined) {
        double[][] values = new double[renditions.size()][];
        for (int trial : defined) {
            List<Sound> own = silences.get(renditions.get(trial).subject());
            values[trial] = own.stream()
                    .mapToDouble(silence -> measured.of(trial, silence))
                    .toArray();
        }
        return NullDistribution.of(random -> Pairings.mean(defined, i -> values[i][random.nextInt(values[i].length)]));
    }
}
