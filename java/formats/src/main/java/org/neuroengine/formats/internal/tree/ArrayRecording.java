package org.neuroengine.formats.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;

/** Arrays of one length, side by side as channels. A trial is loaded whole, and a long recording a block at a time. */
final class ArrayRecording implements Recording {
    private static final int WHOLE_ELEMENTS = 1 << 21;
    private static final int PIECE_ELEMENTS = 1 << 18;
    private static final int KEPT_ELEMENTS = 16 << 20;

    private final Contents contents;
    private final List<Plane> planes;
    private final int width;
    private final long samples;
    private final List<Numbers.Boxes> opened = new ArrayList<>();
    private int blockLength;
    private float[] block = new float[0];
    private long blockStart = -1;

    ArrayRecording(Contents contents, List<Plane> planes) {
        this.contents = contents;
        this.planes = planes;
        width = contents.channels().size();
        samples = planes.get(0).samples();
    }

    @Override
    public Contents contents() {
        return contents;
    }

    @Override
    public float[] read(int[] channels, long from, int count) {
        Objects.checkFromIndexSize(from, count, samples);
        open();
        boolean all = isAll(channels);
        float[] values = new float[Math.multiplyExact(count, channels.length)];
        for (int t = 0; t < count; t++) {
            int row = (int) ((from + t) % blockLength);
            if (from + t - row != blockStart) {
                load(from + t - row);
            }
            if (all) {
                System.arraycopy(block, row * width, values, t * width, width);
                continue;
            }
            for (int c = 0; c < channels.length; c++) {
                values[t * channels.length + c] = block[row * width + channels[c]];
            }
        }
        return values;
    }

    private boolean isAll(int[] channels) {
        int same = 0;
        while (same < channels.length && channels[same] == same) {
            same++;
        }
        return same == width && channels.length == width;
    }

    @Override
    public boolean seeks() {
        open();
        return opened.stream().allMatch(Numbers.Boxes::seeks);
    }

    private void open() {
        if (opened.size() == planes.size()) {
            return;
        }
        close();
        for (Plane plane : planes) {
            opened.add(plane.array().open());
        }
        int chunk = Math.max(1, planes.get(0).chunk(opened.get(0)));
        int piece = Math.min(KEPT_ELEMENTS / width, Math.max(1, PIECE_ELEMENTS / width / chunk) * chunk);
        blockLength = samples * width <= WHOLE_ELEMENTS ? (int) samples : piece;
    }

    private void load(long start) {
        int count = (int) Math.min(blockLength, samples - start);
        blockStart = -1;
        block = new float[count * width];
        int column = 0;
        for (int i = 0; i < planes.size(); i++) {
            planes.get(i).read(opened.get(i), start, count, block, column);
            column += planes.get(i).width();
        }
        blockStart = start;
    }

    @Override
    public void close() {
        opened.forEach(Numbers.Boxes::close);
        opened.clear();
    }
}
