package org.neuroengine.speech.internal.model.ctc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.neuroengine.engine.Ctc;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Sentence;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Input;

/** Trains a CTC network on a job's trials. */
final class CtcTraining {
    private final Job job;
    private final CtcSettings settings;

    CtcTraining(Job job) {
        this.job = job;
        settings = (CtcSettings) job.recipe().model();
    }

    ModelFile train() {
        List<Trial> trials = job.split().train();
        Spelling spelling = spelling(trials);
        CtcModel.Details details =
                new CtcModel.Details(spelling, trials.stream().map(Trial::words).toList());
        details.language(job.recipe().decoding(), job.context()); // so that a bad language model is refused now

        int stride = ModelSettings.stride(job.frontEnd().rate(), settings.frameRate());
        List<Sentence> examples = examples(trials, job.trainingInputs(trials), spelling, stride);
        List<Input> test = job.frontEnd().inputs(job.split().test(), Map.of(), job.context());
        Course<Sentence, CtcNetwork> course = new Course<>(examples, network -> curvePoint(network, spelling, test));

        int tokens = spelling.tokens().size();
        Map<String, HostTensor> weights = job.train(
                parameters -> new CtcNetwork(parameters, settings, job.frontEnd(), tokens), course, job.inherited());
        return job.finished(details, weights);
    }

    /** The tokens of a model that this one starts from keep their numbers. */
    private Spelling spelling(List<Trial> trials) {
        Spelling own = Spelling.of(
                trials.stream().flatMap(trial -> trial.words().stream()),
                settings.lexicon() == null ? Map.of() : Spelling.readLexicon(Path.of(settings.lexicon())));
        Set<String> tokens = new LinkedHashSet<>();
        if (job.origin() != null) {
            tokens.addAll(
                    job.origin().details(CtcModel.Details.class).spelling().tokens());
        }
        tokens.addAll(own.tokens());
        return new Spelling(List.copyOf(tokens), own.pronunciations());
    }

    private Map<String, Double> curvePoint(CtcNetwork network, Spelling spelling, List<Input> test) {
        TokenErrors errors = TokenErrors.of(network, spelling, job.split().test(), test);
        return Map.of("test_" + errors.name(), errors.mean());
    }

    /** Refuses a trial whose text cannot be spelt, or does not fit its frames. */
    static List<Sentence> examples(List<Trial> trials, List<Input> inputs, Spelling spelling, int stride) {
        List<Sentence> examples = new ArrayList<>();
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            List<String> missing = trial.words().stream()
                    .filter(word -> !canSpell(spelling, word))
                    .toList();
            if (!missing.isEmpty()) {
                throw new BadInputException(
                        "%s: the lexicon cannot spell %s. Add it.", trial.place(), Names.list(missing));
            }
            int[] tokens = spelling.encode(spelling.spell(trial.words()));
            int frames = inputs.get(i).length() / stride;
            if (Ctc.framesNeeded(tokens) > frames) {
                throw new BadInputException(
                        "%s: its text needs %d frames, and the trial has %d. Check its duration, or raise model.frame_rate.",
                        trial.place(), Ctc.framesNeeded(tokens), frames);
            }
            examples.add(new Sentence(inputs.get(i), tokens, null, null));
        }
        return examples;
    }

    private static boolean canSpell(Spelling spelling, String word) {
        int[] tokens = spelling.encode(spelling.spell(List.of(word)));
        return !spelling.units(word).isEmpty() && IntStream.of(tokens).allMatch(token -> token >= 0);
    }
}
