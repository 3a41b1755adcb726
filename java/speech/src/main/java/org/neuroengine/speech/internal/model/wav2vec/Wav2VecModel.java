package org.neuroengine.speech.internal.model.wav2vec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Input;

/** A pretrained wav2vec, scored by how well it tells the future from other times. */
public final class Wav2VecModel implements Model {
    private final ModelFile file;
    private final Wav2VecSettings settings;
    private final TimeScale time;
    private final Wav2Vec network;

    public Wav2VecModel(ModelFile file, Device device) {
        this.file = file;
        settings = (Wav2VecSettings) file.recipe().model();
        time = timeOf(file);
        network = Model.load(
                file.weights(),
                device,
                parameters ->
                        new Wav2Vec(parameters, settings, time, file.frontEnd().sensors()));
    }

    private static TimeScale timeOf(ModelFile file) {
        return TimeScale.of(
                (Wav2VecSettings) file.recipe().model(), file.frontEnd().rate());
    }

    public static ModelFile train(Job job) {
        Wav2VecSettings settings = (Wav2VecSettings) job.recipe().model();
        TimeScale time = TimeScale.of(settings, job.frontEnd().rate());
        requireFit(job, time);
        Map<Source, List<Span>> unseen =
                settings.revision() == 1 ? job.split().testTerritory() : Segments.outside(job.split());
        List<Input> examples = job.frontEnd().inputs(job.split().train(), unseen, job.context());
        List<Input> validation = job.frontEnd().inputs(job.split().validation(), unseen, job.context());
        requireFrames(examples, settings, time);
        requireFrames(validation, settings, time);
        job.context().notice("%s", time.description());
        Course<Input, Wav2Vec> course = new Course<>(
                examples,
                network -> Map.of(),
                network -> Tally.of(network, time, validation).meanLoss(),
                settings.patience());
        Function<Parameters, Wav2Vec> architecture = parameters ->
                new Wav2Vec(parameters, settings, time, job.frontEnd().sensors());
        Wav2Vec trained = Model.load(
                job.train(architecture, course, job.inherited()), job.context().device(), architecture);
        try (Parameters parameters = trained.parameters()) {
            trained.fitScales(examples);
            return job.finished(Map.of(), parameters.save());
        }
    }

    private static void requireFit(Job job, TimeScale time) {
        ModelFile origin = job.origin();
        if (origin == null) {
            return;
        }
        Wav2VecSettings ours = (Wav2VecSettings) job.recipe().model();
        Wav2VecSettings theirs = (Wav2VecSettings) origin.recipe().model();
        if (ours.encoderLayers() != theirs.encoderLayers()
                || !ours.compression().equals(theirs.compression())) {
            throw new BadInputException(
                    "--from %s: it has other encoder_layers or compression than the recipe. Leave --recipe out to take its own.",
                    String.valueOf(job.recipe().transfer().from()));
        }
        double rate = origin.frontEnd().rate();
        if (!time.fits(TimeScale.of(ours, rate))) {
            throw new BadInputException(
                    "--from %s: its layers are made for features at %s Hz, and these are at %s Hz. Give --set feature_rate=%2$s.",
                    String.valueOf(job.recipe().transfer().from()), Require.plain(rate), Require.plain(time.rate()));
        }
    }

    private static void requireFrames(List<Input> segments, Wav2VecSettings settings, TimeScale time) {
        int least = settings.revision() == 1 ? time.lags().get(0) + 1 : new Negatives(settings, time).leastFrames();
        for (Input segment : segments) {
            if (time.frames(segment.length()) < least) {
                throw new BadInputException(
                        "The pipeline leaves %d samples in a segment, and wav2vec needs %d. Give --set feature_rate=%s, so that they are cut for that rate.",
                        segment.length(), time.samples(least), Require.plain(time.rate()));
            }
        }
    }

    private List<Input> segments(List<Trial> trials, Context context) {
        double least = Segments.leastSeconds(settings, time) / (settings.revision() == 1 ? 2 : 1);
        List<Trial> pieces = new ArrayList<>();
        int tooShort = 0;
        for (Trial trial : trials) {
            List<Trial> own = Segments.cut(trial, settings.longestSegment(time.rate()), least);
            pieces.addAll(own);
            tooShort += own.isEmpty() ? 1 : 0;
        }
        if (pieces.isEmpty()) {
            throw new BadInputException(
                    "%s: the trials are too short for wav2vec, which scores %.2f s or more.",
                    trials.get(0).place(), least);
        }
        if (tooShort > 0) {
            context.notice(
                    "Leaving out %d trials that are shorter than the %.2f s that wav2vec needs.", tooShort, least);
        }
        return file.frontEnd().inputs(pieces, Map.of(), context);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        Tally tally = Tally.of(network, time, segments(trials, context));
        if (settings.revision() == 1) {
            context.notice(
                    "This model is of revision 1, whose negatives repeat and may have been read, so it scores up to a few points above chance on noise. Pretrain it again for a true score.");
        }
        double choices = settings.negatives() + 1;
        Metrics.Scores scores = new Metrics.Scores()
                .add(Wav2Vec.ACCURACY, tally.hits(), tally.predictions(), 1 / choices)
                .add("contrastive_loss", tally.losses(), tally.predictions(), Math.log(choices) / Math.log(2));
        return new Outcome(scores, "", List.of());
    }

    @Override
    public Probe<Input> probe(List<Trial> trials, Context context) {
        return new Probe<>(network, segments(trials, context));
    }

    @Override
    public void close() {
        network.parameters().close();
    }
}
