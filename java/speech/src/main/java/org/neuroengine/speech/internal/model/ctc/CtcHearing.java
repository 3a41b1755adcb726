package org.neuroengine.speech.internal.model.ctc;

import java.lang.ref.SoftReference;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.search.SentenceSearch;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Rescorer;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.support.work.Parallel;
import org.neuroengine.speech.internal.training.Input;

/**
 * Decodes recorded trials. A group of them goes through the network in batches, and then each is searched on a thread
 * of its own. What follows a pause goes through the network again from a cleared state, as in a stream.
 */
final class CtcHearing implements Rescorer.Hearing {
    private static final int GROUP = 128;

    /** A longer trial may hold many sentences. It is streamed, so that nothing is computed twice. */
    private static final int MAX_FRAMES = 2000;

    private final CtcDecoder usual;
    private final List<Trial> trials;
    private final List<Input> inputs;
    private final Context context;

    /** Kept for the next search, as far as the heap has room. */
    private final Map<List<Rest>, SoftReference<List<List<float[]>>>> heard = new HashMap<>();

    /** A trial's features from a sample on. */
    private record Rest(int trial, int from) {}

    CtcHearing(CtcDecoder usual, List<Trial> trials, List<Input> inputs, Context context) {
        this.usual = usual;
        this.trials = trials;
        this.inputs = inputs;
        this.context = context;
    }

    private List<List<Rest>> groups() {
        List<List<Rest>> groups = new ArrayList<>();
        for (int trial = 0; trial < inputs.size(); trial++) {
            if (trial % GROUP == 0) {
                groups.add(new ArrayList<>());
            }
            groups.get(trial / GROUP).add(new Rest(trial, 0));
        }
        return groups;
    }

    private List<List<float[]>> emissions(List<Rest> rests) {
        context.stopIfAsked();
        SoftReference<List<List<float[]>>> kept = heard.get(rests);
        List<List<float[]>> emissions = kept == null ? null : kept.get();
        if (emissions == null) {
            emissions = Emissions.of(
                    usual.network(), rests.stream().map(this::input).toList());
            heard.put(rests, new SoftReference<>(emissions));
        }
        return emissions;
    }

    private Input input(Rest rest) {
        Input whole = inputs.get(rest.trial());
        if (rest.from() == 0) {
            return whole;
        }
        FloatBuffer frames = whole.frames();
        int skipped = rest.from() * whole.width();
        return whole.with(frames.slice(frames.position() + skipped, frames.remaining() - skipped));
    }

    @Override
    public Transcription search(Recipe.Decoding settings) {
        return search(usual.with(settings));
    }

    @Override
    public Transcription propose(Recipe.Decoding settings) {
        if (usual.causal()) {
            context.notice("An ensemble takes each trial as one sentence, whatever pause_seconds and max_words say.");
        }
        return search(usual.with(settings).uncut());
    }

    private Transcription search(CtcDecoder decoder) {
        List<List<List<Guess>>> sentences = new ArrayList<>();
        inputs.forEach(input -> sentences.add(new ArrayList<>()));
        for (List<Rest> group : groups()) {
            List<Rest> streamed =
                    group.stream().filter(rest -> isStreamed(decoder, rest)).toList();
            Parallel.run(streamed.size(), context.threads(), i -> {
                int trial = streamed.get(i).trial();
                sentences.get(trial).addAll(stream(decoder, inputs.get(trial)));
            });
            List<Rest> pending =
                    group.stream().filter(rest -> !isStreamed(decoder, rest)).toList();
            while (!pending.isEmpty()) {
                pending = nextSentences(decoder, pending, sentences);
            }
        }
        return new Transcription(
                trials, sentences.stream().map(SentenceSearch::joined).toList(), UnaryOperator.identity());
    }

    private boolean isStreamed(CtcDecoder decoder, Rest whole) {
        return decoder.causal()
                && decoder.network().framing().frames(inputs.get(whole.trial()).length()) > MAX_FRAMES;
    }

    private static List<List<Guess>> stream(CtcDecoder decoder, Input input) {
        Dictation dictation = decoder.dictation(input);
        List<List<Guess>> sentences = new ArrayList<>(dictation.push(input.frames()));
        sentences.add(dictation.finish());
        return sentences;
    }

    /** Finds one more sentence of each trial, and returns what is left of them. */
    private List<Rest> nextSentences(CtcDecoder decoder, List<Rest> rests, List<List<List<Guess>>> sentences) {
        List<List<float[]>> emissions = emissions(rests);
        int[] used = new int[rests.size()];
        Parallel.run(rests.size(), context.threads(), i -> {
            SentenceSearch search = decoder.search();
            used[i] = advance(search, emissions.get(i), decoder.causal());
            sentences.get(rests.get(i).trial()).add(search.finish());
        });
        List<Rest> left = new ArrayList<>();
        for (int i = 0; i < rests.size(); i++) {
            if (used[i] < emissions.get(i).size()) {
                Rest rest = rests.get(i);
                left.add(new Rest(
                        rest.trial(),
                        rest.from() + used[i] * usual.network().framing().stride()));
            }
        }
        return left;
    }

    /** Returns how many frames the first sentence takes. */
    private static int advance(SentenceSearch search, List<float[]> frames, boolean cuts) {
        for (int t = 0; t < frames.size(); t++) {
            if (search.advance(frames.get(t)) && cuts) {
                return t + 1;
            }
        }
        return frames.size();
    }

    @Override
    public List<double[]> scores(List<List<List<String>>> sentences) {
        double[][] scores = new double[inputs.size()][];
        for (List<Rest> group : groups()) {
            List<List<float[]>> emissions = emissions(group);
            Parallel.run(group.size(), context.threads(), i -> {
                int trial = group.get(i).trial();
                scores[trial] = sentences.get(trial).stream()
                        .mapToDouble(sentence -> usual.score(sentence, emissions.get(i)))
                        .toArray();
            });
        }
        return List.of(scores);
    }

    /** Of the network alone, for each trial. */
    List<List<String>> greedyTokens() {
        List<List<String>> tokens = new ArrayList<>();
        for (List<Rest> group : groups()) {
            emissions(group).forEach(frames -> tokens.add(TokenErrors.greedy(frames, usual.spelling())));
        }
        return tokens;
    }
}
