package org.neuroengine.formats.internal.binary;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;

/** A recording whose samples are one two-dimensional array in a file. */
public record BinaryRecording(BinaryFile file, Contents contents, Layout layout, List<Scale> scales)
        implements Recording {
    private static final int PIECE_BYTES = 1 << 20;

    /**
     * Where the array is and how it is stored.
     *
     * @param interleaved whether all channels of a sample lie together, rather than all samples of a channel
     */
    public record Layout(long start, SampleType type, ByteOrder order, boolean interleaved) {}

    @Override
    public float[] read(int[] channels, long from, int count) {
        long samples = contents.channels().get(0).samples();
        Objects.checkFromIndexSize(from, count, samples);
        float[] values = new float[Math.multiplyExact(count, channels.length)];
        try {
            if (layout.interleaved()) {
                readFrames(channels, from, count, values);
            } else {
                for (int c = 0; c < channels.length; c++) {
                    ByteBuffer bytes = elements(channels[c] * samples + from, count);
                    Scale scale = scales.get(channels[c]);
                    for (int t = 0; t < count; t++) {
                        values[t * channels.length + c] = scale.apply(
                                layout.type().get(bytes, t * layout.type().bytes()));
                    }
                }
            }
        } catch (IOException e) {
            throw BadInputException.reading(file.path(), e);
        }
        return values;
    }

    private void readFrames(int[] channels, long from, int count, float[] values) throws IOException {
        SampleType type = layout.type();
        int width = contents.channels().size();
        int piece = Math.max(1, PIECE_BYTES / (width * type.bytes()));
        Scale[] picked = Arrays.stream(channels).mapToObj(scales::get).toArray(Scale[]::new);
        for (int done = 0; done < count; done += piece) {
            int frames = Math.min(piece, count - done);
            ByteBuffer bytes = elements((from + done) * width, frames * width);
            for (int t = 0, next = done * channels.length; t < frames; t++) {
                for (int c = 0; c < channels.length; c++) {
                    values[next++] = picked[c].apply(type.get(bytes, (t * width + channels[c]) * type.bytes()));
                }
            }
        }
    }

    private ByteBuffer elements(long first, int count) throws IOException {
        int size = layout.type().bytes();
        return file.read(layout.start() + first * size, Math.multiplyExact(count, size))
                .order(layout.order());
    }

    @Override
    public boolean seeks() {
        return true;
    }

    @Override
    public void close() {
        file.close();
    }
}
