package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Adapter;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.Provenance;
import org.neuroengine.speech.internal.model.language.Language;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.model.text.Transcriber;
import org.neuroengine.speech.internal.model.text.Transcription;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Learner;

/**
 * Follows drift as DietCORP does. Each trial is decoded, and only then learnt from: the sentence that the search found
 * is the target for noisy copies of it, in one update of the first layer alone.
 */
final class CtcAdapter implements Transcriber, Adapter {
    /** DietCORP's optimiser, whatever the model was trained with. */
    private static final Map<String, String> OPTIMISER = Map.of(
            "training.clip_norm", "0.5",
            "training.epsilon", "1e-8",
            "training.weight_decay", "0",
            "training.l2", "0",
            "training.average_decay", "0");

    private final ModelFile file;
    private final int copies;
    private final Learner<Sentence, CtcNetwork> learner;
    private final CtcDecoder decoder;
    private final List<Trial> learntFrom = new ArrayList<>();

    /** What was made of some trials before each was learnt from: by the search, and by the network alone. */
    private record Heard(Transcription sentences, List<List<String>> tokens) {}

    CtcAdapter(ModelFile file, Adapter.Settings settings, Context context) {
        this.file = file;
        copies = settings.copies();
        String part = firstLayer(file);
        CtcModel.Details details = file.details(CtcModel.Details.class);
        Language language = details.language(file.recipe().decoding(), context);
        Function<Parameters, CtcNetwork> architecture = details.architecture(file.recipe(), file.frontEnd());
        Recipe recipe = file.recipe()
                .with(OPTIMISER)
                .with("training.learning_rate", settings.rate())
                .with("training.batch_size", copies);
        learner = new Learner<>(parameters -> Model.load(file.weights(), parameters, architecture), recipe, context);
        Parameters parameters = learner.averaged().parameters();
        parameters.freeze();
        parameters.child(part).unfreeze();
        decoder = CtcDecoder.of(file, learner.averaged(), details.spelling(), language);
    }

    /** The patch embedding, or the day's layer in a model that has none. */
    private static String firstLayer(ModelFile file) {
        if (((CtcSettings) file.recipe().model()).filters() > 0) {
            return "input";
        }
        if (file.frontEnd().days().isEmpty()) {
            throw new BadInputException(
                    "--adapt changes the patch embedding or the day layers, and this model has neither. Train it with model.filters above 0.");
        }
        return "day";
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        return hear(trials, context).sentences();
    }

    private Heard hear(List<Trial> trials, Context context) {
        List<Input> inputs = file.frontEnd().inputs(trials, Map.of(), context);
        List<List<Guess>> guesses = new ArrayList<>();
        List<List<String>> tokens = new ArrayList<>();
        int before = learntFrom.size();
        for (int i = 0; i < trials.size(); i++) {
            CtcHearing hearing = new CtcHearing(decoder, trials.subList(i, i + 1), inputs.subList(i, i + 1), context);
            guesses.addAll(hearing.search(decoder.settings()).guesses());
            tokens.addAll(hearing.greedyTokens());
            if (learn(inputs.get(i), guesses.get(i).get(0).words())) {
                learntFrom.add(trials.get(i));
            }
            context.progress("Adapting", i + 1, trials.size());
        }
        context.notice(
                "Adapted to %d of %d trials, each after it was decoded, and without their transcripts.",
                learntFrom.size() - before, trials.size());
        return new Heard(new Transcription(trials, guesses, UnaryOperator.identity()), tokens);
    }

    /** Returns whether it did. An empty sentence would teach the network to hear nothing. */
    private boolean learn(Input input, List<String> words) {
        Spelling spelling = decoder.spelling();
        int[] target = spelling.encode(spelling.spell(words));
        boolean fits = Ctc.framesNeeded(target) <= decoder.network().framing().frames(input.length());
        if (words.isEmpty() || !fits || IntStream.of(target).anyMatch(token -> token < 0)) {
            return false;
        }
        Sentence sentence = new Sentence(input.with(input.frames()), target, null, null); // read once for all copies
        return learner.step(Collections.nCopies(copies, sentence), List.of()).values().stream()
                .allMatch(Double::isFinite);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        Heard heard = hear(trials, context);
        TokenErrors errors = TokenErrors.of(decoder.spelling(), trials, heard.tokens());
        return new Outcome(
                errors.addTo(heard.sentences().scores()), heard.sentences().table(1), List.of());
    }

    @Override
    public Probe<Sentence> probe(List<Trial> trials, Context context) {
        return decoder.probe(trials, file.frontEnd().inputs(trials, Map.of(), context), context);
    }

    @Override
    public ModelFile adapted() {
        Provenance provenance = file.provenance().and(Provenance.of(learntFrom));
        return new ModelFile(
                file.recipe(),
                file.frontEnd(),
                file.details(),
                provenance,
                decoder.network().parameters().save());
    }

    @Override
    public void close() {
        learner.close();
    }
}
