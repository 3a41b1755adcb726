package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.signal.internal.Excerpt;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;

/**
 * A stretch of a recording with no pause in it, and the files that share its clock.
 *
 * @param rate in Hz, for channels that state none
 * @param extent on the recording's clock
 * @param stored the seconds of samples that the file has before it
 * @param audio a WAV file, or the recording itself if it holds the microphone
 * @param audioOnset when a WAV file starts, on the recording's clock
 * @param phonemes a file of labels, or the recording itself
 * @param held the samples, if they are in memory and not in a file
 */
public record Source(
        Path file,
        ReadOptions options,
        double rate,
        Span extent,
        double stored,
        Access access,
        @Nullable Path audio,
        double audioOnset,
        @Nullable Path phonemes,
        boolean simulated,
        @Nullable Recording held) {

    /**
     * Tells it from the others.
     *
     * @param identity the same for the same contents under any name, and saying nothing about them
     * @param opener of a trial that its file keeps apart from the others
     */
    record Access(String name, String identity, @Nullable Supplier<Recording> opener) {}

    /** Samples [time, channels] in memory. */
    public static Source of(float[] samples, List<String> channels, double rate) {
        int length = samples.length / channels.size();
        Contents contents = Contents.of(
                "memory",
                channels.stream()
                        .map(name -> new Channel(name, "", rate, length))
                        .toList(),
                List.of());
        Recording held = new Recording() {
            @Override
            public Contents contents() {
                return contents;
            }

            @Override
            public float[] read(int[] picked, long from, int count) {
                float[] values = new float[count * picked.length];
                for (int i = 0; i < values.length; i++) {
                    values[i] = samples[(int) (from + i / picked.length) * channels.size() + picked[i % picked.length]];
                }
                return values;
            }

            @Override
            public void close() {
                // There is no file.
            }
        };
        return new Source(
                Path.of("samples"),
                ReadOptions.AUTO,
                rate,
                new Span(0, length / rate),
                0,
                new Access("samples", "", null),
                null,
                0,
                null,
                false,
                held);
    }

    public Recording open() {
        if (held != null) {
            return held;
        }
        Supplier<Recording> opener = access.opener();
        return opener == null ? Recordings.open(file, options) : opener.get();
    }

    /** Its file's, and its own if it is a trial inside one. */
    public String name() {
        return access.name();
    }

    public String identity() {
        return access.identity();
    }

    /** Channels of this stretch, matched by name whatever their order in the file. */
    public Signal signal(Recording recording, List<String> names) {
        Signal whole = Recorded.named(recording, this, names);
        Span samples = extent.shifted(stored - extent.start());
        return new Excerpt(whole, samples.from(whole.rate()), samples.to(whole.rate()));
    }

    /** A span of the recording's clock, counted from the start of this stretch. */
    public Span local(Span span) {
        return span.shifted(-extent.start());
    }

    /** The parts of this stretch that its recording marks as bad, counted from its start. */
    public List<Span> badSpans() {
        List<Span> spans = new ArrayList<>();
        try (Recording recording = open()) {
            for (Event bad : recording.contents().bad()) {
                double start = Math.max(bad.onset(), extent.start());
                double end = Math.min(bad.onset() + bad.duration(), extent.end());
                if (start < end) {
                    spans.add(local(new Span(start, end)));
                }
            }
        }
        return spans;
    }

    /** On the recording's clock; none if there are no labels. */
    public List<Event> readPhonemes() {
        if (phonemes == null) {
            return List.of();
        }
        try (Recording recording = open()) {
            if (file.equals(phonemes)) {
                return recording.contents().extras().phonemes();
            }
            List<Event> placed = new ArrayList<>();
            for (Event event : Labels.phonemes(phonemes, options.tier(), notice -> {})) {
                if (Double.isNaN(event.onset())) {
                    throw new BadInputException("%s: it has no onset.", event.place());
                }
                placed.add(recording.contents().placed(event, rate));
            }
            return placed;
        }
    }
}
