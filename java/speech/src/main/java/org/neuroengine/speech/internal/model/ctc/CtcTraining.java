package org.neuroengine.speech.internal.model.ctc;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.neuroengine.engine.Parameters;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.language.Spelling;
import org.neuroengine.speech.internal.model.text.Sentence;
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
        Targets targets = Targets.of(trials, settings.lexicon(), inheritedTokens(), job.context());
        Spelling spelling = targets.spelling();
        CtcModel.Details details =
                new CtcModel.Details(spelling, trials.stream().map(Trial::words).toList());
        details.language(job.recipe().decoding(), job.context()); // so that a bad language model is refused now

        Framing framing = Framing.of(settings, job.frontEnd().rate());
        tellWhatIsTooShort(framing);
        List<Sentence> examples =
                targets.examples(trials, job.trainingInputs(trials), framing, settings.skipMisfits(), job.context());
        List<Input> test = job.frontEnd().inputs(job.split().test(), Map.of(), job.context());
        Course<Sentence, CtcNetwork> course = new Course<>(examples, network -> curvePoint(network, spelling, test));

        double shift = channelShift(examples);
        long seed = job.recipe().training().seed();
        Function<Parameters, CtcNetwork> architecture = details.architecture(job.recipe(), job.frontEnd());
        return job.finished(
                details,
                job.train(architecture.andThen(network -> network.initialised(seed, shift)), course, job.inherited()));
    }

    private void tellWhatIsTooShort(Framing framing) {
        if (settings.smoothingSeconds() > 0 && framing.margin() == 0) {
            job.context().notice("model.smoothing_seconds does nothing here: it reaches no other sample.");
        }
        if (settings.patchSeconds() > 0
                && Math.round(settings.patchSeconds() * job.frontEnd().rate()) < framing.stride()) {
            job.context().notice("model.patch_seconds does nothing here: a patch is never shorter than a frame.");
        }
    }

    private double channelShift(List<Sentence> examples) {
        if (settings.channelShift() == 0 || Distortion.areSmoothAcrossChannels(examples)) {
            return settings.channelShift();
        }
        job.context()
                .notice(
                        "model.channel_shift does nothing for these features, whose neighbouring channels are not alike.");
        return 0;
    }

    private List<String> inheritedTokens() {
        ModelFile origin = job.origin();
        return origin == null
                ? List.of()
                : origin.details(CtcModel.Details.class).spelling().tokens();
    }

    private Map<String, Double> curvePoint(CtcNetwork network, Spelling spelling, List<Input> test) {
        TokenErrors errors = TokenErrors.of(network, spelling, job.split().test(), test);
        return Map.of("test_" + errors.name(), errors.mean());
    }
}
