package org.neuroengine.speech.internal.model.ctc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Adapter;
import org.neuroengine.speech.internal.model.FrontEnd;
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
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Intake;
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

    private static final String DAY_LAYERS = "day";

    private final Adapter.Settings settings;
    private final String part;
    private final Language language;
    private final List<Trial> learntFrom = new ArrayList<>();

    /** The model at work. It is built again when a day's layer is added. */
    private Pupil pupil;

    /** {@code file} has the weights that the learner started from. */
    private record Pupil(ModelFile file, Learner<Sentence, CtcNetwork> learner, CtcDecoder decoder) {}

    /** What was made of some trials before each was learnt from: by the search, and by the network alone. */
    private record Heard(Transcription sentences, List<List<String>> tokens) {}

    CtcAdapter(ModelFile file, Adapter.Settings settings, Context context) {
        this.settings = settings;
        part = firstLayer(file);
        language = file.details(CtcModel.Details.class).language(file.recipe().decoding(), context);
        pupil = pupil(file, context);
        if (!file.frontEnd().pipeline(0).isCausal()) {
            context.notice(
                    "This model's pipeline looks ahead, so a trial's features may depend on later trials. A live decoder could not get the same result.");
        }
    }

    private Pupil pupil(ModelFile file, Context context) {
        CtcModel.Details details = file.details(CtcModel.Details.class);
        Function<Parameters, CtcNetwork> architecture = details.architecture(file.recipe(), file.frontEnd());
        Recipe recipe = file.recipe()
                .with(OPTIMISER)
                .with("training.learning_rate", settings.rate())
                .with("training.batch_size", settings.copies());
        Learner<Sentence, CtcNetwork> learner =
                new Learner<>(parameters -> Model.load(file.weights(), parameters, architecture), recipe, context);
        Parameters parameters = learner.averaged().parameters();
        parameters.freeze();
        parameters.child(part).unfreeze();
        return new Pupil(file, learner, CtcDecoder.of(file, learner.averaged(), details.spelling(), language));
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
        return DAY_LAYERS;
    }

    @Override
    public Transcription transcribe(List<Trial> trials, Context context) {
        return hear(trials, context).sentences();
    }

    private Heard hear(List<Trial> trials, Context context) {
        List<Input> inputs = pupil.file().frontEnd().inputs(trials, Map.of(), context);
        List<List<Guess>> guesses = new ArrayList<>();
        List<List<String>> tokens = new ArrayList<>();
        int before = learntFrom.size();
        for (int i = 0; i < trials.size(); i++) {
            Input input = part.equals(DAY_LAYERS)
                    ? withOwnLayer(inputs.get(i), trials.get(i).session().day(), context)
                    : inputs.get(i);
            CtcHearing hearing = new CtcHearing(pupil.decoder(), trials.subList(i, i + 1), List.of(input), context);
            guesses.addAll(hearing.search(pupil.decoder().settings()).guesses());
            tokens.addAll(hearing.greedyTokens());
            if (learn(input, guesses.get(i).get(0).words())) {
                learntFrom.add(trials.get(i));
            }
            context.progress("Adapting", i + 1, trials.size());
        }
        context.notice(
                "Adapted to %d of %d trials, each after it was decoded, and without their transcripts.",
                learntFrom.size() - before, trials.size());
        return new Heard(new Transcription(trials, guesses, UnaryOperator.identity()), tokens);
    }

    /** A day that was not trained on gets a copy of the latest layer, so that adapting to it leaves the other days alone. */
    private Input withOwnLayer(Input input, String day, Context context) {
        FrontEnd before = pupil.file().frontEnd();
        int subject = input.subject();
        boolean known = before.daysOf(subject).contains(day);
        if (!known && day.isEmpty()) {
            context.notice("These trials name no day, so the latest day's layer adapts. With --day, a new one does.");
        } else if (!known) {
            Map<String, HostTensor> weights =
                    pupil.decoder().network().parameters().save();
            Map<String, HostTensor> latest =
                    Archive.under(Intake.dayLayer(before.day(subject, day, context)) + ".", weights);
            weights.putAll(Archive.prefixed(Intake.dayLayer(before.days().size()) + ".", latest));
            ModelFile file = pupil.file();
            Pupil grown = pupil(
                    new ModelFile(
                            file.recipe(), before.withDay(subject, day), file.details(), file.provenance(), weights),
                    context);
            pupil.learner().close();
            pupil = grown;
        }
        return new Input(
                input.frames(), input.width(), subject, pupil.file().frontEnd().day(subject, day, context), null);
    }

    /** Returns whether it did. An empty sentence would teach the network to hear nothing. */
    private boolean learn(Input input, List<String> words) {
        CtcDecoder decoder = pupil.decoder();
        Spelling spelling = decoder.spelling();
        int[] target = spelling.encode(spelling.spell(words));
        boolean fits = Ctc.framesNeeded(target) <= decoder.network().framing().frames(input.length());
        if (words.isEmpty() || !fits || IntStream.of(target).anyMatch(token -> token < 0)) {
            return false;
        }
        Sentence sentence = new Sentence(input.with(input.frames()), target, null, null); // read once for all copies
        Map<String, Double> losses = pupil.learner().step(Collections.nCopies(settings.copies(), sentence), List.of());
        return losses.values().stream().allMatch(Double::isFinite);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        Heard heard = hear(trials, context);
        return pupil.decoder().outcome(heard.sentences(), heard.tokens(), context);
    }

    @Override
    public Probe<Sentence> probe(List<Trial> trials, Context context) {
        return pupil.decoder().probe(trials, pupil.file().frontEnd().inputs(trials, Map.of(), context), context);
    }

    @Override
    public ModelFile adapted() {
        ModelFile file = pupil.file();
        Provenance provenance = file.provenance().adaptedTo(learntFrom);
        return new ModelFile(
                file.recipe(),
                file.frontEnd(),
                file.details(),
                provenance,
                pupil.decoder().network().parameters().save());
    }

    @Override
    public void close() {
        pupil.learner().close();
    }
}
