package org.neuroengine.speech.internal.model.reconstruction;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.signal.internal.audio.Stoi;
import org.neuroengine.signal.internal.audio.VoiceActivity;
import org.neuroengine.speech.internal.model.audio.Rendition;
import org.neuroengine.speech.internal.model.audio.Sound;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.statistics.NullDistribution;
import org.neuroengine.speech.internal.support.work.Context;

/** The low-level measures of reconstructions, each between its lower and upper bounds. */
final class Likeness {
    /** Trials are permuted within groups of at most this many, which bounds the pairs to be measured. */
    private static final int GROUP = 20;

    private final List<Rendition> renditions;
    private final List<List<Sound>> silences;
    private final Map<String, List<ToDoubleFunction<Sound>>> measures = new LinkedHashMap<>();

    /** {@code silences} has for each subject what the network makes of times without speech. */
    Likeness(List<Rendition> renditions, List<List<Sound>> silences) {
        this.renditions = renditions;
        this.silences = silences;
        define("pearson", truth -> other -> Sound.pearson(truth.frames(), other.frames()));
        define("stoi", truth -> {
            Stoi stoi = new Stoi(truth.prepared());
            return other -> stoi.isDefined() ? stoi.of(other.prepared()) : Double.NaN;
        });
        define(
                "vad_match",
                truth -> other ->
                        VoiceActivity.isAvailable() ? VoiceActivity.match(truth.voiced(), other.voiced()) : Double.NaN);
    }

    private void define(String name, Function<Sound, ToDoubleFunction<Sound>> against) {
        measures.put(
                name,
                renditions.stream()
                        .map(rendition -> remembering(against.apply(rendition.truth())))
                        .toList());
    }

    private static ToDoubleFunction<Sound> remembering(ToDoubleFunction<Sound> measure) {
        Map<Sound, Double> known = new IdentityHashMap<>();
        return sound -> known.computeIfAbsent(sound, measure::applyAsDouble);
    }

    /** NaN where it is not defined. */
    double of(String name, int trial) {
        return requireNonNull(measures.get(name))
                .get(trial)
                .applyAsDouble(renditions.get(trial).network());
    }

    /** Each subject's trials, spread over as few groups as will hold them. */
    static Collection<List<Integer>> groups(List<Rendition> renditions, int most) {
        int parts = (renditions.size() - 1) / most + 1;
        return IntStream.range(0, renditions.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> List.of(renditions.get(i).subject(), i * parts / renditions.size()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    void score(Metrics.Scores scores, Context context) {
        Collection<List<Integer>> groups = groups(renditions, GROUP);
        measures.forEach((name, measure) -> {
            int[] defined = IntStream.range(0, renditions.size())
                    .filter(i -> !Double.isNaN(of(name, i)))
                    .toArray();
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
            ToDoubleFunction<IntFunction<Sound>> mean = sound -> IntStream.of(defined)
                    .mapToDouble(i -> measure.get(i).applyAsDouble(sound.apply(i)))
                    .average()
                    .orElseThrow();
            double score = mean.applyAsDouble(i -> renditions.get(i).network());
            NullDistribution permuted = NullDistribution.of(random -> {
                int[] dealt = NullDistribution.permutation(groups, random);
                return mean.applyAsDouble(i -> renditions.get(dealt[i]).network());
            });
            scores.add(name, score, permuted.mean());
            scores.bound(name, "permutation_95", permuted.percentile95());
            scores.bound(name, "p_permutation", permuted.p(score));
            if (renditions.stream()
                    .noneMatch(rendition -> silences.get(rendition.subject()).isEmpty())) {
                NullDistribution shifted = NullDistribution.of(random -> mean.applyAsDouble(i -> {
                    List<Sound> own = silences.get(renditions.get(i).subject());
                    return own.get(random.nextInt(own.size()));
                }));
                scores.bound(name, "shift", shifted.mean());
                scores.bound(name, "shift_95", shifted.percentile95());
                scores.bound(name, "p_shift", shifted.p(score));
            }
            scores.bound(
                    name, "linear", mean.applyAsDouble(i -> renditions.get(i).linear()));
            scores.bound(
                    name, "upper", mean.applyAsDouble(i -> renditions.get(i).resynthesised()));
            scores.bound(name, "trials", defined.length);
        });
    }
}
