package org.neuroengine.formats.internal.text;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;

/** Delimited text with a row for each sample and a column for each channel. It states no rate, but may have a column of times. */
public final class CsvRecording implements Recording {
    private final Path file;
    private final Charset charset;
    private final CsvLayout layout;
    private final Contents contents;
    private Cells cursor;
    private long position;

    private CsvRecording(Path file) throws IOException {
        this.file = file;
        charset = TextFile.charset(file);
        layout = CsvLayout.of(file, charset);
        List<String> notices = new ArrayList<>(layout.notices());
        int times = layout.timeColumn(notices);
        TimeColumn clock =
                times < 0 ? null : new TimeColumn(file, times, layout.names().get(times));
        long samples = 0;
        try (Cells all = rewind(file, charset, layout)) {
            for (List<String> row = all.next(); row != null; row = all.next()) {
                samples++;
                if (clock != null) {
                    clock.add(row);
                }
            }
        }
        List<Channel> channels = new ArrayList<>();
        for (int column : layout.channels()) {
            channels.add(new Channel(layout.names().get(column), "", Double.NaN, samples));
        }
        Contents.Extras extras = Contents.Extras.of(List.of(), clock == null ? Timeline.EVEN : clock.timeline(notices));
        contents = Contents.annotated("csv", channels, List.of(), notices, List.of(Stretch.FIRST), extras);
        cursor = rewind(file, charset, layout);
    }

    public static Recording open(Path file) throws IOException {
        return new CsvRecording(file);
    }

    private static Cells rewind(Path file, Charset charset, CsvLayout layout) throws IOException {
        BufferedReader reader = TextFile.open(file, charset);
        for (int i = 0; i < layout.skip(); i++) {
            reader.readLine();
        }
        return new Cells(reader, layout.delimiter(), true, layout.skip());
    }

    @Override
    public Contents contents() {
        return contents;
    }

    /** Text has no index, so going back means starting again. */
    @Override
    public float[] read(int[] channels, long from, int count) {
        Objects.checkFromIndexSize(from, count, contents.channels().get(0).samples());
        float[] values = new float[Math.multiplyExact(count, channels.length)];
        try {
            if (from < position) {
                cursor.close();
                cursor = rewind(file, charset, layout);
                position = 0;
            }
            while (position < from + count) {
                List<String> row = cursor.next();
                if (row == null) {
                    throw new EOFException();
                }
                long sample = position++ - from;
                if (sample >= 0) {
                    parse(row, channels, values, (int) sample * channels.length);
                }
            }
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
        return values;
    }

    private void parse(List<String> row, int[] channels, float[] values, int at) {
        int width = layout.names().size();
        if (row.size() <= layout.channels()[layout.channels().length - 1]
                || row.stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
            throw new BadInputException(
                    "%s, line %d: it has %d cells where the others have %d.", file, cursor.line(), row.size(), width);
        }
        for (int c = 0; c < channels.length; c++) {
            String cell = row.get(layout.channels()[channels[c]]);
            values[at + c] = (float) Numerals.UNSETTLED.parse(cell);
            if (Float.isNaN(values[at + c]) && !CsvLayout.isValue(cell)) {
                throw new BadInputException(
                        "%s, line %d: \"%s\" in %s is not a number.",
                        file,
                        cursor.line(),
                        cell,
                        contents.channels().get(channels[c]).name());
            }
            if (layout.delimiter() == ',' && Numerals.POINT.isAmbiguous(cell)) {
                throw new BadInputException(
                        "%s, line %d: %s could be a decimal or a thousand. Save numbers plainly.",
                        file, cursor.line(), cell);
            }
        }
    }

    @Override
    public void close() {
        try {
            cursor.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
