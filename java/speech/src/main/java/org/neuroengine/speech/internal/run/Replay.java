package org.neuroengine.speech.internal.run;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.model.text.LiveDecoder;
import org.neuroengine.speech.internal.pipeline.FileWarnings;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/** Feeds a streaming decoder 20 ms at a time, and gives a line of TSV whenever its text changes. */
public final class Replay {
    private static final double CHUNK_SECONDS = 0.02;
    private final OpenModel model;
    private final FrontEnd frontEnd;
    private final Predicate<String> reader;
    private final Context context;
    private final Map<Integer, FileWarnings> warnings = new HashMap<>();
    private List<String> shown = List.of();
    private boolean begun;
    private boolean heard = true;

    /** {@code reader} takes each line, and says whether anyone is still reading. */
    public Replay(OpenModel model, Predicate<String> reader, Context context) {
        this.model = model;
        this.reader = reader;
        this.context = context;
        frontEnd = model.trained().file().frontEnd();
    }

    /** Little-endian float32 frames of all the channels that the model was given, in their order. */
    public void listen(InputStream in, double rate, Speaker speaker) {
        Session session = session(speaker);
        List<String> channels = model.trained().channels(session.subject());
        LiveDecoder decoder = model.stream(session, channels, rate, context);
        context.notice(
                "Reading frames of %d float32 values at %s Hz from standard input.",
                channels.size(), Require.plain(rate));
        int frameBytes = Float.BYTES * channels.size();
        long samples = 0;
        boolean cutOff = false;
        while (heard && !cutOff) {
            byte[] bytes = read(in, chunk(rate) * frameBytes);
            if (bytes.length == 0) {
                break;
            }
            int frames = bytes.length / frameBytes;
            float[] values = new float[frames * channels.size()];
            ByteBuffer.wrap(bytes)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .get(values);
            samples += frames;
            show(samples / rate, decoder.push(values), decoder.partial());
            cutOff = bytes.length % frameBytes != 0;
        }
        show(samples / rate, List.of(decoder.finish()), List.of());
        if (cutOff) {
            throw new BadInputException(
                    "Standard input ended in the middle of a frame of %d channels.", channels.size());
        }
    }

    /** A stream that names no subject is the first one's. */
    private Session session(Speaker speaker) {
        List<String> subjects = frontEnd.subjects();
        if (speaker.subject().isEmpty() && subjects.size() > 1) {
            context.notice(
                    "Reading the stream as the first subject's, %s. --subject chooses among %s.",
                    subjects.get(0), Names.list(subjects));
        }
        String subject = speaker.subject().isEmpty() ? subjects.get(0) : speaker.subject();
        return model.trained().session(new Speaker(subject, speaker.day()), context);
    }

    private static byte[] read(InputStream in, int count) {
        try {
            return in.readNBytes(count);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each recording plays from its start, and is decoded within its trials. */
    public void play(List<Trial> trials) {
        for (List<Integer> positions : Trial.bySource(trials).values()) {
            playSource(positions.stream().map(trials::get).toList());
        }
    }

    private void playSource(List<Trial> trials) {
        Trial first = trials.get(0);
        Source source = first.source();
        int subject = frontEnd.subject(first.subject(), first.place(), context);
        List<String> channels = frontEnd.pipeline(subject).electrodes().used();
        try (Recording recording = source.open()) {
            warnings.computeIfAbsent(subject, key -> new FileWarnings(frontEnd.pipeline(key), context))
                    .tell(recording.contents(), source);
            Signal signal = source.signal(recording, channels);
            double rate = signal.rate();
            LiveDecoder decoder = model.stream(first.session(), channels, rate, context);
            long at = 0;
            for (Trial trial : trials) {
                long end = Math.min(signal.length(), decoder.samplesThrough(trial.local(), rate));
                while (at < end) {
                    int count = (int) Math.min(chunk(rate), end - at);
                    List<List<Guess>> ended = decoder.pushWithin(signal.read(at, count), trial.local());
                    at += count;
                    show(source.extent().start() + at / rate, ended, decoder.partial());
                }
                show(source.extent().start() + at / rate, List.of(decoder.finish()), List.of());
            }
        }
    }

    private static int chunk(double rate) {
        return (int) Math.max(1, Math.round(CHUNK_SECONDS * rate));
    }

    private void show(double seconds, List<List<Guess>> ended, List<String> partial) {
        if (!begun) {
            heard = reader.test("seconds\tstate\ttext");
            begun = true;
        }
        for (List<Guess> guesses : ended) {
            List<String> words = guesses.get(0).words();
            if (!words.isEmpty() || !shown.isEmpty()) {
                line(seconds, "final", words);
                shown = List.of();
            }
        }
        if (!partial.equals(shown)) {
            line(seconds, "partial", partial);
            shown = partial;
        }
    }

    private void line(double seconds, String state, List<String> words) {
        heard = reader.test(String.format(Locale.ROOT, "%.2f\t%s\t%s", seconds, state, String.join(" ", words)));
    }
}
