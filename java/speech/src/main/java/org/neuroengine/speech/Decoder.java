package org.neuroengine.speech;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.Device;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.run.OpenModel;
import org.neuroengine.speech.internal.run.Speaker;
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

    /** Those that it has an input layer for. Where the training data named none, there is one, with an empty name. */
    public List<String> subjects() {
        return trained.subjects();
    }

    /** A subject's days that have a layer of their own, the latest last. None, unless it was trained with day layers. */
    public List<String> days(String subject) {
        return trained.days(subject);
    }

    /** The channels that it was given in training; for a model of several subjects, the first one's. */
    public List<String> channels() {
        return channels(firstSubject());
    }

    /** The channels of a subject that it was given in training. */
    public List<String> channels(String subject) {
        return List.copyOf(trained.channels(subject));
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

    /**
     * The text of one utterance of the first subject, on the latest day: samples [time, channels] at a rate in Hz, in the
     * units that it was trained on. An {@link Utterance} can name others, and give the signal around it.
     */
    public String decode(float[] samples, List<String> channels, double rate) {
        return decode(Utterance.of(samples, channels, rate).by(firstSubject()));
    }

    /** The text of one utterance. */
    public String decode(Utterance utterance) {
        return model.texts(List.of(utterance.trial(trained)), silent()).get(0);
    }

    /** Like {@link #reconstruct(Utterance)}, for the first subject on the latest day. */
    public float[] reconstruct(float[] samples, List<String> channels, double rate) {
        return reconstruct(Utterance.of(samples, channels, rate).by(firstSubject()));
    }

    /** Of a reconstruction model: the audio of one utterance, at 22,050 Hz with full scale at ±1. */
    public float[] reconstruct(Utterance utterance) {
        List<float[]> audio = new ArrayList<>();
        model.reconstruct(List.of(utterance.trial(trained)), silent(), (speech, index) -> audio.add(speech.audio()));
        return audio.get(0);
    }

    /** Like {@link #stream(List, double, String, String)}, for the first subject on the latest day. */
    public SpeechStream stream(List<String> channels, double rate) {
        return stream(channels, rate, firstSubject(), "");
    }

    /**
     * Of a causal CTC model: a new stream, for samples with these channels at a rate in Hz.
     *
     * @param subject one of its {@link #subjects}
     * @param day one of that subject's {@link #days}, or empty for the latest
     */
    public SpeechStream stream(List<String> channels, double rate, String subject, String day) {
        Session session = trained.session(new Speaker(subject, day));
        return new SpeechStream(model.stream(session, List.copyOf(channels), rate, silent()));
    }

    private String firstSubject() {
        return trained.subjects().get(0);
    }

    private Context silent() {
        return new Context(device, 1, Audience.SILENT);
    }

    @Override
    public void close() {
        model.close();
    }
}
