package org.neuroengine.formats.internal.edf;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.clock.Clock;
import org.neuroengine.formats.internal.clock.Timing;
import org.neuroengine.formats.internal.text.TextFile;

/** A file of records, each of which holds the same seconds of every signal. */
public record Edf(BinaryFile file, EdfHeader header, List<EdfHeader.Signal> signals, Contents contents)
        implements Recording {
    private static final Pattern TIMING =
            Pattern.compile("([+-]\\d{1,12}(?:\\.\\d{0,30})?)(?:\u0015(\\d{0,12}(?:\\.\\d{1,30})?))?");

    public static Recording open(Path path) throws IOException {
        return BinaryFile.open(path, Edf::parse);
    }

    private static Recording parse(BinaryFile file) throws IOException {
        EdfHeader header = EdfHeader.read(file);
        List<EdfHeader.Signal> signals = header.signals().stream()
                .filter(signal -> !signal.isAnnotations())
                .toList();
        Limits.channels(file.path(), signals.size());
        List<Channel> channels = signals.stream()
                .map(signal -> new Channel(
                        signal.label(),
                        signal.unit(),
                        Limits.rate(file.path(), signal.samples() / header.seconds()),
                        signal.samples() * header.records()))
                .toList();
        double fastest = channels.stream().mapToDouble(Channel::rate).max().orElseThrow();
        Clock clock = new Clock(file.path(), 1 / fastest);
        List<Event> stamped = annotations(file, header, clock, Math.round(fastest * header.seconds()));
        Timing timing = clock.timing(fastest);
        header.notices().addAll(timing.notices());
        List<Event> events = new ArrayList<>();
        for (Event event : stamped) {
            events.add(timing.timeline()
                    .place(new Event(event.onset() - timing.origin(), event.duration(), event.text())));
        }
        return new Edf(
                file,
                header,
                signals,
                Contents.annotated(
                        header.type() == SampleType.INT24 ? "bdf" : "edf",
                        channels,
                        events,
                        header.notices(),
                        timing.stretches(),
                        Contents.Extras.of(List.of(), timing.timeline())));
    }

    /** The first time in each record is the record's own, which only a discontinuous file lets jump. */
    private static List<Event> annotations(BinaryFile file, EdfHeader header, Clock clock, long samplesPerRecord)
            throws IOException {
        List<EdfHeader.Signal> texts = header.signals().stream()
                .filter(EdfHeader.Signal::isAnnotations)
                .toList();
        boolean discontinuous = file.text(192, 5).endsWith("+D");
        List<Event> events = new ArrayList<>();
        int unreadable = 0;
        for (long record = 0; record < header.records() && !texts.isEmpty(); record++) {
            boolean timed = record > 0 && !discontinuous;
            for (EdfHeader.Signal signal : texts) {
                byte[] bytes = file.read(
                                header.start() + record * header.recordBytes() + signal.offset(),
                                signal.samples() * header.type().bytes())
                        .array();
                for (String list : TextFile.decode(bytes, 0, bytes.length).split("\0+")) {
                    String[] parts = list.split("\u0014", -1);
                    Matcher timing = TIMING.matcher(parts[0]);
                    if (!timing.matches()) {
                        unreadable += list.isBlank() ? 0 : 1;
                        continue;
                    }
                    double onset = Double.parseDouble(timing.group(1));
                    double duration = Double.parseDouble("0" + requireNonNullElse(timing.group(2), ""));
                    if (!timed && parts.length > 1 && parts[1].isEmpty()) {
                        clock.add(record * samplesPerRecord, onset);
                    }
                    timed = true;
                    Stream.of(parts)
                            .skip(1)
                            .filter(text -> !text.isEmpty())
                            .forEach(text -> events.add(new Event(onset, duration, text)));
                    Limits.count(file.path(), events.size(), "events");
                }
            }
        }
        if (unreadable > 0) {
            header.notices().add(unreadable + " of its annotations have no readable onset");
        }
        return events;
    }

    @Override
    public float[] read(int[] channels, long from, int count) {
        Objects.checkFromIndexSize(
                from, count, contents.channels().get(channels[0]).samples());
        int samples = signals.get(channels[0]).samples();
        int size = header.type().bytes();
        int low = IntStream.of(channels).map(c -> signals.get(c).offset()).min().orElseThrow();
        int high =
                IntStream.of(channels).map(c -> signals.get(c).offset()).max().orElseThrow();
        float[] values = new float[Math.multiplyExact(count, channels.length)];
        for (int done = 0, part; done < count; done += part) {
            int first = (int) ((from + done) % samples);
            part = Math.min(count - done, samples - first);
            ByteBuffer bytes = file.samples(
                    header.start() + (from + done) / samples * header.recordBytes() + low + (long) first * size,
                    high - low + part * size);
            for (int c = 0; c < channels.length; c++) {
                EdfHeader.Signal signal = signals.get(channels[c]);
                for (int t = 0; t < part; t++) {
                    values[(done + t) * channels.length + c] =
                            signal.scale().apply(header.type().get(bytes, signal.offset() - low + t * size));
                }
            }
        }
        return values;
    }

    @Override
    public void close() {
        file.close();
    }
}
