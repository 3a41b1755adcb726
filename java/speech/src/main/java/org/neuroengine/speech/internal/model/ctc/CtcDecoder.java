package org.neuroengine.speech.internal.model.ctc;

import java.util.List;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.language.Language;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.search.Alignments;
import org.neuroengine.speech.internal.model.search.SentenceSearch;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;

/**
 * A network with its spelling and language, ready to decode.
 *
 * @param rate of the features, in Hz
 * @param causal whether it can stream, in which case a pause ends a sentence and clears its state, offline too
 */
record CtcDecoder(
        CtcNetwork network,
        Spelling spelling,
        Language language,
        Recipe.Decoding settings,
        double rate,
        boolean causal) {
    static CtcDecoder of(ModelFile file, CtcNetwork network, Spelling spelling, Language language) {
        boolean causal = network.settings().isCausal();
        return new CtcDecoder(
                network,
                spelling,
                language,
                file.recipe().decoding(),
                file.frontEnd().rate(),
                causal);
    }

    CtcDecoder with(Recipe.Decoding others) {
        return new CtcDecoder(network, spelling, language, others, rate, causal);
    }

    /** One for which no pause ends a sentence. */
    CtcDecoder uncut() {
        return new CtcDecoder(network, spelling, language, settings, rate, false);
    }

    SentenceSearch search() {
        int pauseFrames = (int)
                Math.ceil(settings.pauseSeconds() * rate / network.framing().stride());
        return new SentenceSearch(language, settings, pauseFrames);
    }

    /** {@code like} gives the features' width, subject and day. */
    Dictation dictation(Input like) {
        return new Dictation(network, search(), like);
    }

    /** Scores the search's sentences, and the tokens that the network alone gave. */
    Model.Outcome outcome(Transcription sentences, List<List<String>> tokens, Context context) {
        List<Trial> trials = sentences.trials();
        int missing =
                trials.stream().mapToInt(new Targets(spelling)::missingWords).sum();
        if (missing > 0) {
            context.notice(
                    "The lexicon lacks %d words of the scored trials. The phoneme error rate counts each as one phoneme that is never found.",
                    missing);
        }
        TokenErrors errors = TokenErrors.of(spelling, trials, tokens);
        return new Model.Outcome(errors.addTo(sentences.scores()), sentences.table(1), List.of());
    }

    Model.Probe<Sentence> probe(List<Trial> trials, List<Input> inputs, Context context) {
        boolean skip = network.settings().skipMisfits();
        return new Model.Probe<>(
                network, new Targets(spelling).examples(trials, inputs, network.framing(), skip, context));
    }

    /** What an endless beam would give a sentence. */
    double score(List<String> sentence, List<float[]> frames) {
        return new Alignments(sentence, spelling).logProbability(frames, settings.blankPenalty())
                + settings.lmWeight() * language.model().logProbability(sentence)
                + settings.wordBonus() * sentence.size();
    }
}
