package org.neuroengine.speech;

import java.nio.FloatBuffer;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.run.Speaker;
import org.neuroengine.speech.internal.run.TrainedModel;

/**
 * The signal of one utterance in memory, for a {@link Decoder}. It is immutable, and does not copy its arrays.
 *
 * <p>Most pipelines normalise each moment by the signal around it, for up to half a minute. An utterance that is given
 * alone is normalised by itself, and decodes worse than it does inside its recording. Give what {@link #precededBy
 * precedes} it, and where it is at hand what {@link #followedBy follows}.
 */
public final class Utterance {
    private static final float[] NOTHING = {};

    private final float[] samples;
    private final List<String> channels;
    private final double rate;
    private final Surroundings around;
    private final Speaker speaker;

    private record Surroundings(float[] before, float[] after) {}

    private Utterance(float[] samples, List<String> channels, double rate, Surroundings around, Speaker speaker) {
        this.samples = samples;
        this.channels = channels;
        this.rate = rate;
        this.around = around;
        this.speaker = speaker;
    }

    /** Samples [time, channels] at a rate in Hz, in the units that the model was trained on. */
    public static Utterance of(float[] samples, List<String> channels, double rate) {
        requireFrames(samples, channels.size(), 1);
        Surroundings none = new Surroundings(NOTHING, NOTHING);
        return new Utterance(samples, List.copyOf(channels), Limits.rate("The samples", rate), none, Speaker.UNNAMED);
    }

    /** One of the model's {@link Decoder#subjects}. A model of several subjects needs it. */
    public Utterance by(String subject) {
        return new Utterance(samples, channels, rate, around, new Speaker(subject, speaker.day()));
    }

    /** One of the subject's {@link Decoder#days}. Without it, a model with day layers takes the latest. */
    public Utterance on(String day) {
        return new Utterance(samples, channels, rate, around, new Speaker(speaker.subject(), day));
    }

    /** The samples that end where the utterance starts, of the same channels. They are not decoded. */
    public Utterance precededBy(float[] earlier) {
        requireFrames(earlier, channels.size(), 0);
        return new Utterance(samples, channels, rate, new Surroundings(earlier, around.after()), speaker);
    }

    /** The samples that start where the utterance ends, of the same channels. They are not decoded. */
    public Utterance followedBy(float[] later) {
        requireFrames(later, channels.size(), 0);
        return new Utterance(samples, channels, rate, new Surroundings(around.before(), later), speaker);
    }

    private static void requireFrames(float[] values, int channels, int least) {
        if (channels == 0 || values.length < least || values.length % channels != 0) {
            throw new BadInputException("%d values are not whole frames of %d channels.", values.length, channels);
        }
    }

    /** As a trial inside a recording of all the samples that were given. */
    Trial trial(TrainedModel model) {
        int start = around.before().length;
        int end = start + samples.length;
        float[] all = FloatBuffer.allocate(end + around.after().length)
                .put(around.before())
                .put(samples)
                .put(around.after())
                .array();
        Span span = new Span(start / channels.size() / rate, end / channels.size() / rate);
        return Trial.whole(Source.of(all, channels, rate), model.session(speaker))
                .over(span);
    }
}
