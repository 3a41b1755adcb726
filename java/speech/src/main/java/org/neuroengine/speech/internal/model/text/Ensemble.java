package org.neuroengine.speech.internal.model.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Several text models as one. Networks from different seeds put the same word at different frames, so their frames
 * cannot be averaged. Instead their best sentences are pooled, and each gets the mean of all the models' scores for it.
 */
public final class Ensemble implements Transcriber {
    /** The sentences that each model puts into the pool, as far as its beam holds them. */
    private static final int PROPOSALS = 10;

    private final List<Member> members;

    /** A model, and how it searches. */
    public record Member(Rescorer model, Recipe.Decoding settings) {}

    /** Closing it closes the members. */
    public Ensemble(List<Member> members) {
        this.members = List.copyOf(members);
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        List<Rescorer.Hearing> hearings = new ArrayList<>();
        List<Transcription> proposals = new ArrayList<>();
        for (Member member : members) {
            Rescorer.Hearing hearing = member.model().hear(trials, context);
            hearings.add(hearing);
            proposals.add(hearing.propose(member.settings()
                    .withBest(Math.max(PROPOSALS, member.settings().best()))));
        }
        List<List<List<String>>> pools = new ArrayList<>();
        for (int trial = 0; trial < trials.size(); trial++) {
            pools.add(pool(proposals, trial));
        }
        List<List<double[]>> scores =
                hearings.stream().map(hearing -> hearing.scores(pools)).toList();
        List<List<Guess>> guesses = new ArrayList<>();
        for (int trial = 0; trial < trials.size(); trial++) {
            List<double[]> opinions = new ArrayList<>();
            for (List<double[]> own : scores) {
                opinions.add(own.get(trial));
            }
            guesses.add(ranked(pools.get(trial), opinions));
        }
        return new Transcription(trials, guesses, words -> spelling(words, proposals));
    }

    private static List<List<String>> pool(List<Transcription> proposals, int trial) {
        Set<List<String>> pool = new LinkedHashSet<>();
        for (Transcription proposal : proposals) {
            proposal.guesses().get(trial).forEach(guess -> pool.add(guess.words()));
        }
        return List.copyOf(pool);
    }

    /** A model that cannot give a sentence, say for lack of a letter, has no veto: it counts it as the worst of the others. */
    private static List<Guess> ranked(List<List<String>> pool, List<double[]> opinions) {
        double[] means = new double[pool.size()];
        for (double[] scores : opinions) {
            double worst =
                    DoubleStream.of(scores).filter(Double::isFinite).min().orElse(0);
            for (int i = 0; i < means.length; i++) {
                means[i] += Math.max(worst, scores[i]) / opinions.size();
            }
        }
        List<Guess> guesses = new ArrayList<>();
        for (int i = 0; i < means.length; i++) {
            guesses.add(new Guess(pool.get(i), means[i]));
        }
        guesses.sort(Comparator.comparingDouble(Guess::score).reversed());
        return guesses;
    }

    /** A word of a transcript counts as unknown only if it is unknown to every model. */
    private static List<String> spelling(List<String> words, List<Transcription> proposals) {
        List<String> spelt = new ArrayList<>(proposals.get(0).spelling().apply(words));
        for (Transcription proposal : proposals) {
            List<String> own = proposal.spelling().apply(words);
            for (int i = 0; i < words.size(); i++) {
                if (own.get(i).equals(words.get(i))) {
                    spelt.set(i, words.get(i));
                }
            }
        }
        return spelt;
    }

    @Override
    public Probe<?> probe(List<Trial> trials, Context context) {
        throw new BadInputException("An ensemble has no one loss to take apart. Give one of its runs.");
    }

    @Override
    public void close() {
        members.forEach(member -> member.model().close());
    }
}
