package org.neuroengine.speech.internal.model.reconstruction;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Scope;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Course;
import org.neuroengine.speech.internal.training.Network;
import org.neuroengine.speech.internal.training.Trainer;

/** Trains a network, the linear baseline and the word classifiers for each subject alone, as the paper does. */
public final class ReconstructionTraining {
    private final Job job;
    private final ReconstructionSettings settings;
    private final Map<String, HostTensor> weights = new LinkedHashMap<>();
    private final List<Map<String, Double>> history = new ArrayList<>();
    private final Map<Trial, float[]> leftOut = new HashMap<>();
    private final List<Identifier.Specimen> voices = new ArrayList<>();

    public ReconstructionTraining(Job job) {
        this.job = job;
        settings = (ReconstructionSettings) job.recipe().model();
    }

    public ModelFile train() {
        List<String> subjects = job.frontEnd().subjects();
        List<ReconstructionModel.Speaker> speakers = IntStream.range(0, subjects.size())
                .mapToObj(i -> subject(
                        i, subjects.size() == 1 ? job.split() : job.split().ofSubject(subjects.get(i))))
                .toList();
        List<String> voiced = Identifier.fit("speakers", voices, 0, weights);
        if (!history.isEmpty()) {
            job.folder().writeHistory(history);
        }
        return job.finished(new ReconstructionModel.Details(speakers, voiced), weights);
    }

    /** With {@code leave_one_out}, each test trial's frames from a network that learnt from all other trials. */
    public Map<Trial, float[]> leftOut() {
        return leftOut;
    }

    private ReconstructionModel.Speaker subject(int subject, Split split) {
        double rate = job.frontEnd().rate();
        Excerpts excerpts = new Excerpts(
                job.frontEnd(),
                Targets.fit(settings, rate, split, job.context()),
                settings.windowFrames(rate),
                job.context());
        List<Frame> frames = excerpts.frames(split);
        List<Frame> test = split.test().isEmpty() ? List.of() : excerpts.frames(new Split(split.test(), List.of()));
        job.started().run();
        Map<String, HostTensor> linear =
                Ridge.fit(frames, settings, job.context().device());
        weights.putAll(Archive.prefixed(subject + ".linear.", linear));
        if (!settings.network().equals("linear")) {
            Trainer.Result result = job.train(
                    architecture(subject, excerpts),
                    new Course<>(
                            frames, network -> test.isEmpty() ? Map.of() : Map.of("test_loss", loss(network, test))),
                    Map.of(),
                    checkpoint(subject == 0 ? "" : "-" + subject));
            weights.putAll(Archive.prefixed(subject + ".network.", result.weights()));
            record(result.history(), subject);
        }
        for (int i = 0; i < split.test().size() && settings.leaveOneOut(); i++) {
            leaveOut(subject, excerpts, split, i);
        }
        return new ReconstructionModel.Speaker(
                excerpts.targets(),
                job.recipe().data().validation() ? List.of() : classifiers(subject, excerpts, split));
    }

    private Function<Parameters, Reconstructor> architecture(int subject, Excerpts excerpts) {
        return parameters ->
                new Reconstructor(parameters, settings, job.frontEnd().sensors(), subject, excerpts.window());
    }

    private Path checkpoint(String suffix) {
        return job.folder().checkpoint().resolveSibling("checkpoint" + suffix + ".safetensors");
    }

    private static double loss(Reconstructor network, List<Frame> frames) {
        try (Scope scope = network.parameters().device().scope()) {
            return requireNonNull(network.losses(Batch.forTesting(frames.subList(0, Math.min(frames.size(), 2048))))
                            .get(Network.LOSS))
                    .item();
        }
    }

    private void record(List<Map<String, Double>> rows, int subject) {
        for (int epoch = 0; epoch < rows.size(); epoch++) {
            if (history.size() == epoch) {
                history.add(new LinkedHashMap<>());
            }
            Map<String, Double> merged = history.get(epoch);
            rows.get(epoch)
                    .forEach((name, value) -> merged.put(
                            subject == 0 || name.equals("epoch") ? name : name + "_" + (subject + 1), value));
        }
    }

    private void leaveOut(int subject, Excerpts excerpts, Split split, int index) {
        Trial trial = split.test().get(index);
        List<Frame> frames = excerpts.frames(new Split(
                Stream.concat(split.train().stream(), split.test().stream().filter(other -> !other.equals(trial)))
                        .toList(),
                split.validation(),
                List.of(trial)));
        Device device = job.context().device();
        Reconstructor network = settings.network().equals("linear")
                ? ReconstructionModel.linear(
                        Ridge.fit(frames, settings, device), job.recipe(), job.frontEnd(), subject, device)
                : Model.load(
                        job.train(
                                        architecture(subject, excerpts),
                                        new Course<>(frames, unused -> Map.of()),
                                        Map.of(),
                                        checkpoint("-" + subject + "-without-" + (index + 1)))
                                .weights(),
                        device,
                        architecture(subject, excerpts));
        FrontEnd.Reader reader =
                job.frontEnd().readers(split.test(), Map.of(), job.context()).of(trial);
        try (Parameters parameters = network.parameters()) {
            leftOut.put(trial, ReconstructionModel.predict(network, excerpts.scored(reader, trial)));
        }
    }

    /** On the training trials' true spectrograms, and on their brain activity. Returns the words. */
    private List<String> classifiers(int subject, Excerpts excerpts, Split split) {
        List<Identifier.Specimen> sounds = new ArrayList<>();
        List<Identifier.Specimen> brains = new ArrayList<>();
        int count = excerpts.wordFrames();
        excerpts.forEach(split.train(), split.testTerritory(), (i, reader, audio) -> {
            Trial trial = split.train().get(i);
            long from = trial.local().from(job.frontEnd().rate());
            if (excerpts.isClear(split, trial.source(), from, count)) {
                float[] truth = excerpts.targets().of(audio, from, count);
                voices.add(new Identifier.Specimen(
                        job.frontEnd().subjects().get(subject), Identifier.voiceprint(excerpts.targets(), truth)));
                if (!trial.words().isEmpty()) {
                    sounds.add(new Identifier.Specimen(String.join(" ", trial.words()), truth));
                    brains.add(new Identifier.Specimen(
                            String.join(" ", trial.words()),
                            excerpts.clip(reader, from, count).brain()));
                }
            }
        });
        List<String> words = List.of();
        for (double noise : Identifier.NOISES) {
            job.context().stopIfAsked();
            words = Identifier.fit(subject + ".sound." + noise, sounds, noise, weights);
            Identifier.fit(subject + ".brain." + noise, brains, noise, weights);
        }
        return words;
    }
}
