package org.neuroengine.formats.internal.nsx;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Unit;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.Scale;
import org.neuroengine.formats.internal.clock.Clock;
import org.neuroengine.formats.internal.clock.Timing;
import org.neuroengine.formats.internal.text.TextFile;

/** Packets of 16-bit frames, each with the time of its first. */
public record Nsx(BinaryFile file, Contents contents, List<Scale> scales, List<Run> runs) implements Recording {
    private static final int BASIC_BYTES = 314;
    private static final int CHANNEL_BYTES = 66;
    private static final double BASE_HZ = 30_000;

    /** Frames from sample {@code first} on, {@code stride} bytes apart. Newer amplifiers give each frame its own packet. */
    record Run(long first, long position, int stride) {}

    public static Recording open(Path path) throws IOException {
        return BinaryFile.open(path, Nsx::parse);
    }

    private static Recording parse(BinaryFile file) throws IOException {
        String kind = file.text(0, 8);
        if (kind.equals("NEURALSG")) {
            throw new BadInputException(
                    "%s: NSx 2.1 stores no voltage scale. Convert it to 2.2 or later.", file.path());
        }
        if (!kind.equals("NEURALCD") && !kind.equals("BRSMPGRP")) {
            throw new BadInputException("%s: this is not a Blackrock NSx file.", file.path());
        }
        ByteBuffer basic = file.read(0, BASIC_BYTES);
        double rate = Limits.rate(file.path(), BASE_HZ / basic.getInt(286));
        int count = Limits.channels(file.path(), basic.getInt(310));
        ByteBuffer extended = file.read(BASIC_BYTES, count * CHANNEL_BYTES);
        Packets packets = new Packets(
                file, kind.equals("BRSMPGRP") ? 8 : 4, 2 * count, rate, Integer.toUnsignedLong(basic.getInt(290)));
        packets.scan(BASIC_BYTES + extended.limit());
        List<Channel> channels = new ArrayList<>();
        List<Scale> scales = new ArrayList<>();
        for (int at = 0; at < extended.limit(); at += CHANNEL_BYTES) {
            double gain = (double) (extended.getShort(at + 28) - extended.getShort(at + 26))
                    / (extended.getShort(at + 24) - extended.getShort(at + 22));
            if (extended.get(at) != 'C' || !Double.isFinite(gain)) {
                throw new BadInputException(
                        "%s: the header of channel %d is damaged.", file.path(), channels.size() + 1);
            }
            String label = text(extended, at + 4);
            Unit unit = Unit.of(text(extended, at + 30));
            channels.add(new Channel(label, unit.name(), rate, packets.samples));
            scales.add(new Scale(
                    gain * unit.factor(),
                    (extended.getShort(at + 26) - gain * extended.getShort(at + 22)) * unit.factor()));
        }
        Timing timing = packets.clock.timing(rate);
        packets.notices.addAll(timing.notices());
        Contents.Extras extras = Contents.Extras.of(List.of(), timing.timeline());
        Contents contents = Contents.annotated(
                "nsx", channels, List.of(), List.copyOf(packets.notices), timing.stretches(), extras);
        return new Nsx(file, contents, scales, packets.runs);
    }

    private static String text(ByteBuffer bytes, int at) {
        int length = 0;
        while (length < 16 && bytes.get(at + length) != 0) {
            length++;
        }
        return TextFile.trim(TextFile.decode(bytes.array(), at, length));
    }

    /** Walks the packets' headers. */
    private static final class Packets {
        private static final int WINDOW_BYTES = 1 << 16;
        private final BinaryFile file;
        private final int headerBytes;
        private final int frameBytes;
        private final double rate;
        private final long ticks;
        private final Clock clock;
        private final List<Run> runs = new ArrayList<>();
        private final Set<String> notices = new LinkedHashSet<>();
        private long samples;
        private double resets;

        Packets(BinaryFile file, int timeBytes, int frameBytes, double rate, long ticksPerSecond) {
            this.file = file;
            this.frameBytes = frameBytes;
            this.rate = rate;
            headerBytes = 5 + timeBytes;
            ticks = ticksPerSecond;
            clock = new Clock(file.path(), 1 / rate);
        }

        void scan(long start) throws IOException {
            ByteBuffer window = ByteBuffer.allocate(0);
            long windowStart = start;
            long firstTick = -1;
            for (long at = start; at + headerBytes + frameBytes <= file.size(); ) {
                if (at + headerBytes > windowStart + window.limit()) {
                    windowStart = at;
                    window = file.read(at, (int) Math.min(WINDOW_BYTES, file.size() - at));
                }
                int i = (int) (at - windowStart);
                if (window.get(i) != 1) {
                    throw new BadInputException(
                            "%s: it is damaged at byte %d, where a packet should start.", file.path(), at);
                }
                long tick = headerBytes == 13 ? window.getLong(i + 1) : Integer.toUnsignedLong(window.getInt(i + 1));
                long stated = Integer.toUnsignedLong(window.getInt(i + headerBytes - 4));
                at += headerBytes;
                long present = (file.size() - at) / frameBytes;
                // The count is written when recording stops, so it stays 0 after a crash.
                boolean unfinished =
                        stated > present || (stated == 0 && file.read(at, 1).get() != 1);
                if (unfinished) {
                    notices.add("its last packet is unfinished; read the " + present + " samples that are there");
                }
                long frames = unfinished ? present : stated;
                if (frames > 0) {
                    firstTick = samples == 0 ? tick : firstTick;
                    add(at, frames, (double) (tick - firstTick) / ticks);
                }
                at += frames * frameBytes;
            }
            if (samples == 0) {
                throw new EOFException();
            }
        }

        private void add(long position, long frames, double time) {
            double jump = clock.jump(samples, time + resets);
            if (jump < 0) {
                notices.add("its clock was reset, so what follows is placed a second after what came before");
                resets += Math.max(1, 2 / rate) - jump;
            }
            clock.add(samples, time + resets);
            Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
            if (frames > 1 || last == null || last.position() + (samples - last.first()) * last.stride() != position) {
                runs.add(new Run(samples, position, frames == 1 ? headerBytes + frameBytes : frameBytes));
                Limits.count(file.path(), runs.size(), "packets");
            }
            samples += frames;
        }
    }

    @Override
    public float[] read(int[] channels, long from, int count) {
        long samples = contents.channels().get(0).samples();
        Objects.checkFromIndexSize(from, count, samples);
        float[] values = new float[Math.multiplyExact(count, channels.length)];
        for (int done = 0, part; done < count; done += part) {
            int found =
                    Collections.binarySearch(runs, new Run(from + done, 0, 0), Comparator.comparingLong(Run::first));
            int index = found >= 0 ? found : -found - 2;
            Run run = runs.get(index);
            long end = index + 1 < runs.size() ? runs.get(index + 1).first() : samples;
            part = (int) Math.min(Math.min(count - done, end - from - done), 1 + (1 << 20) / run.stride());
            ByteBuffer bytes = file.samples(
                    run.position() + (from + done - run.first()) * run.stride(),
                    (part - 1) * run.stride() + 2 * scales.size());
            for (int t = 0; t < part; t++) {
                for (int c = 0; c < channels.length; c++) {
                    values[(done + t) * channels.length + c] =
                            scales.get(channels[c]).apply(bytes.getShort(t * run.stride() + 2 * channels[c]));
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
