package org.neuroengine.speech.internal.model.text;

import java.nio.FloatBuffer;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.signal.internal.Online;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** From raw samples, in chunks of any size, to text. For one thread. */
public final class LiveDecoder {
    private final Online pipeline;
    private final Streamer.Sentences dictation;
    private final int[] picked;
    private final int width;
    private final int features;
    private final double featureRate;
    private long frames;

    /** {@code channels} names the columns of the samples, which may be more than the model reads. */
    public LiveDecoder(
            Streamer model, FrontEnd frontEnd, Session session, List<String> channels, double rate, Context context) {
        int subject = frontEnd.subject(session.subject(), "The stream", context);
        Pipeline own = frontEnd.pipeline(subject);
        List<String> missing = own.electrodes().used().stream()
                .filter(name -> !channels.contains(name))
                .toList();
        if (!missing.isEmpty()) {
            throw new BadInputException("The stream lacks the channels %s.", Names.list(missing));
        }
        picked = own.electrodes().used().stream().mapToInt(channels::indexOf).toArray();
        width = channels.size();
        features = own.width();
        featureRate = own.rate();
        pipeline = own.online(Limits.rate("The stream", rate), context);
        dictation = model.dictation(subject, frontEnd.day(subject, session.day(), context));
    }

    private FloatBuffer features(float[] samples) {
        if (samples.length % width != 0) {
            throw new BadInputException("%d values are not whole frames of %d channels.", samples.length, width);
        }
        float[] used = new float[samples.length / width * picked.length];
        for (int at = 0, next = 0; at < samples.length; at += width) {
            for (int channel : picked) {
                used[next++] = samples[at + channel];
            }
        }
        float[] computed = pipeline.push(used);
        frames += computed.length / features;
        return FloatBuffer.wrap(computed);
    }

    /** Takes samples [any, channels], and returns the sentences that ended in them. */
    public List<List<Guess>> push(float[] samples) {
        return dictation.push(features(samples));
    }

    /** Samples that only move the filters and the normalisation. */
    public void skip(float[] samples) {
        features(samples);
    }

    /** Like {@link #push}, but what lies outside a span, in seconds from the first sample, only moves the normalisation. */
    public List<List<Guess>> pushWithin(float[] samples, Span span) {
        long first = frames;
        FloatBuffer computed = features(samples);
        int from = (int) Math.max(0, Math.min(frames, span.from(featureRate)) - first);
        int to = (int) Math.max(from, Math.min(frames, span.to(featureRate)) - first);
        return dictation.push(computed.slice(from * features, (to - from) * features));
    }

    /** The samples at a rate that it takes to complete the last frame of a span. */
    public long samplesThrough(Span span, double rate) {
        return (long) Math.ceil(span.to(featureRate) * rate / featureRate - 1e-9);
    }

    public List<String> partial() {
        return dictation.partial();
    }

    /** Ends the sentence here. The normalisation goes on. */
    public List<Guess> finish() {
        return dictation.finish();
    }
}
