package org.neuroengine.speech.internal.model.wav2vec;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Network;

/** A pretrained wav2vec, scored by how well it tells the future from other times. */
public final class Wav2VecModel implements Model {
    private final ModelFile file;
    private final Wav2VecSettings settings;
    private final Wav2Vec network;

    public Wav2VecModel(ModelFile file, Device device) {
        this.file = file;
        settings = (Wav2VecSettings) file.recipe().model();
        network = Model.load(
                file.weights(),
                device,
                parameters -> new Wav2Vec(parameters, settings, file.frontEnd().sensors()));
    }

    public static ModelFile train(Job job) {
        Wav2VecSettings settings = (Wav2VecSettings) job.recipe().model();
        List<Input> examples = job.trainingInputs(job.split().train());
        List<Input> validation = job.frontEnd().inputs(job.split().validation(), Map.of(), job.context());
        if (Stream.concat(examples.stream(), validation.stream())
                .anyMatch(input -> Wav2Vec.frames(input.length()) <= Wav2Vec.OFFSET)) {
            throw new BadInputException(
                    "The pipeline leaves too few samples in a segment. Use --pipeline yuan, or longer recordings.");
        }
        Course<Input, Wav2Vec> course = new Course<>(
                examples, network -> Map.of(), network -> mean(network, validation, Network.LOSS), settings.patience());
        Function<Parameters, Wav2Vec> architecture =
                parameters -> new Wav2Vec(parameters, settings, job.frontEnd().sensors());
        Wav2Vec trained = Model.load(
                job.train(architecture, course, job.inherited()), job.context().device(), architecture);
        try (Parameters parameters = trained.parameters()) {
            trained.fitScales(examples);
            return job.finished(Map.of(), parameters.save());
        }
    }

    /** Over all predictions, with negatives that are the same each time. */
    private static double mean(Wav2Vec network, List<Input> segments, String measure) {
        double sum = 0;
        double count = 0;
        for (Input segment : segments) {
            try (Scope scope = network.parameters().device().scope()) {
                long predictions = network.predictions(Wav2Vec.frames(segment.length()));
                sum += predictions
                        * requireNonNull(network.losses(Batch.forTesting(List.of(segment)))
                                        .get(measure))
                                .item();
                count += predictions;
            }
        }
        return sum / count;
    }

    private List<Input> segments(List<Trial> trials, Context context) {
        double rate = file.frontEnd().rate();
        List<Trial> pieces = trials.stream()
                .flatMap(trial ->
                        Segments.cut(trial, settings.segmentSamples() / rate, Segments.MIN_SAMPLES / rate / 2).stream())
                .toList();
        if (pieces.isEmpty()) {
            throw new BadInputException(
                    "%s: the trials are too short for wav2vec to score.",
                    trials.get(0).place());
        }
        return file.frontEnd().inputs(pieces, Map.of(), context);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        List<Input> segments = segments(trials, context);
        double choices = settings.negatives() + 1;
        return new Outcome(
                new Metrics.Scores()
                        .add(Wav2Vec.ACCURACY, mean(network, segments, Wav2Vec.ACCURACY), 1 / choices)
                        .add(
                                "contrastive_loss",
                                mean(network, segments, Network.LOSS),
                                Math.log(choices) / Math.log(2)),
                "",
                List.of());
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
