package org.neuroengine.speech.internal.model.reconstruction;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.engine.Scope;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.audio.GriffinLim;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.signal.internal.audio.Vocoder;
import org.neuroengine.signal.internal.audio.WaveGan;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.Readers;
import org.neuroengine.speech.internal.model.audio.Rendition;
import org.neuroengine.speech.internal.model.audio.Sound;
import org.neuroengine.speech.internal.model.audio.Synthesiser;
import org.neuroengine.speech.internal.model.audio.Synthesiser.Speech;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;

/** Trained reconstruction networks, a pair for each subject, and a vocoder. */
public final class ReconstructionModel implements Synthesiser {
    private static final int PIECE = 512;
    private final ModelFile file;
    private final ReconstructionSettings settings;
    private final Details details;
    private final List<Reconstructor> networks = new ArrayList<>();
    private final List<Reconstructor> baselines = new ArrayList<>();
    private final Vocoder vocoder;

    /** {@code words} are the classes of a subject's word classifiers, if there are any. */
    record Speaker(Targets targets, List<String> words) {}

    /** {@code voices} are the classes of the speaker classifier, if there is one. */
    record Details(List<Speaker> speakers, List<String> voices) {}

    public ReconstructionModel(ModelFile file, Device device) {
        this.file = file;
        settings = (ReconstructionSettings) file.recipe().model();
        details = file.details(Details.class);
        vocoder = vocoder(file.recipe(), device);
        FrontEnd frontEnd = file.frontEnd();
        IntStream.range(0, details.speakers().size()).forEach(subject -> {
            baselines.add(linear(
                    Archive.under(subject + ".linear.", file.weights()), file.recipe(), frontEnd, subject, device));
            networks.add(
                    settings.network().equals("linear")
                            ? baselines.get(subject)
                            : Model.load(
                                    Archive.under(subject + ".network.", file.weights()),
                                    device,
                                    parameters -> new Reconstructor(
                                            parameters,
                                            settings,
                                            frontEnd.sensors(),
                                            subject,
                                            settings.windowFrames(frontEnd.rate()))));
        });
    }

    /** Griffin-Lim, unless the recipe names the weights of a Parallel WaveGAN. */
    public static Vocoder vocoder(Recipe recipe, Device device) {
        String weights = recipe.decoding().vocoder();
        try {
            return weights == null ? new GriffinLim() : new WaveGan(Safetensors.read(Path.of(weights)), device);
        } catch (IOException e) {
            throw BadInputException.reading(Path.of(String.valueOf(weights)), e);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "%s: this is no Parallel WaveGAN generator: %s.",
                    String.valueOf(weights), String.valueOf(e.getMessage()));
        }
    }

    /** It has no day layers to learn, so they stay as they start. */
    static Reconstructor linear(
            Map<String, HostTensor> weights, Recipe recipe, FrontEnd frontEnd, int subject, Device device) {
        ReconstructionSettings settings =
                (ReconstructionSettings) recipe.with("model.network", "linear").model();
        Reconstructor network = new Reconstructor(
                new Parameters(device, 0),
                settings,
                frontEnd.sensors(),
                subject,
                settings.windowFrames(frontEnd.rate()));
        Map<String, HostTensor> all = network.parameters().save();
        all.putAll(weights);
        network.parameters().load(all);
        return network;
    }

    static float[] predict(Reconstructor network, Excerpts.Clip clip) {
        List<float[]> pieces = new ArrayList<>();
        for (int from = 0; from < clip.windows().size(); from += PIECE) {
            try (Scope scope = network.parameters().device().scope()) {
                pieces.add(network.predict(Batch.forTesting(clip.windows()
                                .subList(from, Math.min(clip.windows().size(), from + PIECE))))
                        .toFloats());
            }
        }
        FloatBuffer frames = FloatBuffer.allocate(
                pieces.stream().mapToInt(piece -> piece.length).sum());
        pieces.forEach(frames::put);
        return frames.array();
    }

    private Excerpts excerpts(int subject, Context context) {
        return new Excerpts(
                file.frontEnd(),
                details.speakers().get(subject).targets(),
                settings.windowFrames(file.frontEnd().rate()),
                context);
    }

    private Map<Integer, List<Trial>> bySubject(List<Trial> trials, Context context) {
        return trials.stream()
                .collect(Collectors.groupingBy(
                        trial -> file.frontEnd().subject(trial.subject(), trial.place(), context),
                        TreeMap::new,
                        Collectors.toList()));
    }

    @Override
    public void reconstruct(List<Trial> trials, Context context, ObjIntConsumer<Speech> consumer) {
        Readers readers = file.frontEnd().readers(trials, Map.of(), context);
        Trial.bySource(trials).values().forEach(indices -> {
            for (int i : indices) {
                FrontEnd.Reader reader = readers.of(trials.get(i));
                Excerpts excerpts = excerpts(reader.subject(), context);
                context.stopIfAsked();
                float[] frames = predict(networks.get(reader.subject()), excerpts.scored(reader, trials.get(i)));
                consumer.accept(
                        new Speech(
                                excerpts.targets().restored(frames),
                                settings.mels(),
                                excerpts.targets().speak(frames, vocoder)),
                        i);
            }
        });
    }

    @Override
    public List<Rendition> render(List<Trial> trials, Context context) {
        return render(trials, Map.of(), context);
    }

    /** A trial in {@code given} takes those frames for the network's. */
    public List<Rendition> render(List<Trial> trials, Map<Trial, float[]> given, Context context) {
        List<Supplier<Rendition>> pending = new ArrayList<>();
        bySubject(trials, context).forEach((subject, own) -> {
            Excerpts excerpts = excerpts(subject, context);
            Targets targets = excerpts.targets();
            excerpts.forEach(own, Map.of(), (i, reader, audio) -> {
                Excerpts.Clip clip = excerpts.scored(reader, own.get(i));
                int count = clip.windows().size();
                float[] truth = targets.of(audio, clip.from(), count);
                double samples = MelScale.RATE / targets.format().rate();
                float[] said = Resampled.to(MelScale.RATE, audio)
                        .readPadded(Math.round(clip.from() * samples), (int) Math.round(count * samples));
                float[] frames = Optional.ofNullable(given.get(own.get(i)))
                        .orElseGet(() -> predict(networks.get(subject), clip));
                float[] linear = predict(baselines.get(subject), clip);
                pending.add(() -> {
                    float[] again = targets.speak(truth, vocoder);
                    return new Rendition(
                            own.get(i),
                            subject,
                            Sound.of(truth, said),
                            Sound.of(targets.of(new Samples(MelScale.RATE, 1, again), 0, count), again),
                            Sound.of(frames, targets.speak(frames, vocoder)),
                            Sound.of(linear, targets.speak(linear, vocoder)),
                            clip.brain());
                });
            });
        });
        return computed(pending, "Synthesising", context);
    }

    /** The vocoder and the measures run on the host, so several trials go at once. */
    private static <T> List<T> computed(List<Supplier<T>> pending, String task, Context context) {
        List<T> results = new ArrayList<>();
        for (int from = 0; from < pending.size(); from += context.threads()) {
            results.addAll(pending.subList(from, Math.min(pending.size(), from + context.threads())).parallelStream()
                    .map(Supplier::get)
                    .toList());
            context.progress(task, results.size(), pending.size());
        }
        return results;
    }

    /** What the network makes of the quietest times in the same recordings. */
    private List<Sound> silences(int subject, List<Trial> trials, Context context) {
        Excerpts excerpts = excerpts(subject, context);
        return computed(
                Silences.find(trials, excerpts).stream()
                        .map(clip -> predict(networks.get(subject), clip))
                        .<Supplier<Sound>>map(frames ->
                                () -> Sound.of(frames, excerpts.targets().speak(frames, vocoder)))
                        .toList(),
                "Synthesising silence",
                context);
    }

    @Override
    public Outcome test(List<Trial> trials, Context context) {
        return test(trials, Map.of(), context);
    }

    public Outcome test(List<Trial> trials, Map<Trial, float[]> given, Context context) {
        Map<Integer, List<Trial>> groups = bySubject(trials, context);
        Yardstick yardstick = new Yardstick();
        groups.forEach((subject, own) -> yardstick.add(own, excerpts(subject, context), networks.get(subject), given));
        if (file.recipe().data().validation()) {
            Metrics.Scores scores = new Metrics.Scores();
            yardstick.score(scores, "pearson");
            return new Outcome(scores, "", List.of());
        }
        List<List<Sound>> silences = IntStream.range(0, networks.size())
                .mapToObj(subject -> silences(subject, groups.getOrDefault(subject, List.of()), context))
                .toList();
        Outcome outcome = new Assessment(
                        details, file.weights(), file.frontEnd().subjects())
                .of(render(trials, given, context), silences, context);
        yardstick.score(outcome.scores(), Yardstick.MEASURE);
        return outcome;
    }

    @Override
    public Probe<Frame> probe(List<Trial> trials, Context context) {
        int subject = bySubject(trials, context).keySet().iterator().next();
        return new Probe<>(networks.get(subject), excerpts(subject, context).frames(new Split(trials, List.of())));
    }

    @Override
    public void close() {
        Stream.concat(networks.stream(), baselines.stream())
                .forEach(network -> network.parameters().close());
        vocoder.close();
    }
}
