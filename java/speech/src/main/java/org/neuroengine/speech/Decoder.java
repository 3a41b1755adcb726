package org.neuroengine.speech;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.run.OpenModel;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.work.Audience;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * A trained model that turns recordings into text or speech. Many threads may decode with one. A file or an argument
 * that cannot be used gets a {@link BadInputException}.
 */
public final class Decoder implements AutoCloseable {
    private final TrainedModel trained;
    private final OpenModel model;
    private final Device device;

    private Decoder(TrainedModel trained, Device device) {
        this.trained = trained;
        this.device = device;
        model = trained.open(new Context(device, Audience.SILENT));
    }

    /** From a run folder or its {@code model.safetensors}. The device stays the caller's to close. */
    public static Decoder load(Path run, Device device) {
        return load(run, device, Map.of());
    }

    /** With other decoding settings, such as {@code beam_width}. */
    public static Decoder load(Path run, Device device, Map<String, String> settings) {
        return new Decoder(TrainedModel.read(run).with(settings), device);
    }

    /**
     * An ensemble of text models, CTC or encoder-decoder, which merges their sentences and cannot stream. The settings,
     * which may be none, apply to each. {@link #channels} are the first one's.
     */
    public static Decoder loadEnsemble(List<Path> runs, Device device, Map<String, String> settings) {
        return new Decoder(TrainedModel.read(runs).with(settings), device);
    }

    /** The channels that it was given in training; for a model of several subjects, the first one's. */
    public List<String> channels() {
        return List.copyOf(trained.channels());
    }

    /** Whether it learnt from simulated data, in which case its output says nothing about a real brain. */
    public boolean isSimulated() {
        return trained.isSimulated();
    }

    /** The text of each trial of a trial table, a recording or a folder, in their order. */
    public List<String> decode(Path data, Listener listener) {
        Context context = new Context(device, new Relay(listener));
        return model.texts(trained.readTrials(List.of(data), trained.defaults(), List.of(), context), context);
    }

    /** The text of one utterance: samples [time, channels] at a rate in Hz, in the units that it was trained on. */
    public String decode(float[] samples, List<String> channels, double rate) {
        return model.texts(List.of(trial(samples, channels, rate)), new Context(device, 1, Audience.SILENT))
                .get(0);
    }

    /** Of a reconstruction model: the audio of one utterance, at 22,050 Hz with full scale at ±1. */
    public float[] reconstruct(float[] samples, List<String> channels, double rate) {

        List<float[]> audio = new ArrayList<>();
        model.reconstruct(
                List.of(trial(samples, channels, rate)),
                new Context(device, 1, Audience.SILENT),
                (speech, index) -> audio.add(speech.audio()));
        return audio.get(0);
    }

    /** Of a causal CTC model: a new stream, for samples with these channels at a rate in Hz. */
    public SpeechStream stream(List<String> channels, double rate) {
        return new SpeechStream(
                model.stream(firstSubject(), List.copyOf(channels), rate, new Context(device, 1, Audience.SILENT)));
    }

    private Trial trial(float[] samples, List<String> channels, double rate) {
        if (channels.isEmpty() || samples.length == 0 || samples.length % channels.size() != 0) {
            throw new BadInputException(
                    "%d values are not whole frames of %d channels.", samples.length, channels.size());
        }
        return Trial.whole(Source.of(samples, channels, Limits.rate("The samples", rate)), firstSubject());
    }

    private Session firstSubject() {
        return new Session(trained.file().frontEnd().subjects().get(0), "", "", "1");
    }

    @Override
    public void close() {
        model.close();
    }
}
