package org.neuroengine.speech.internal.model.language;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;

/** 32-bit values that lie in the heap or in a mapped file. One mapping holds at most 2 GB, so a column may have several. */
final class Column {
    private static final int WINDOW_BITS = 28;
    private static final int WINDOW = 1 << WINDOW_BITS;

    private final IntBuffer[] windows;
    private final int size;

    private Column(IntBuffer[] windows, int size) {
        this.windows = windows;
        this.size = size;
    }

    static Column of(int[] values) {
        return new Column(new IntBuffer[] {IntBuffer.wrap(values)}, values.length);
    }

    /** Of little-endian values. It outlives the channel. */
    static Column map(FileChannel file, long firstByte, int size) throws IOException {
        IntBuffer[] windows = new IntBuffer[(size >>> WINDOW_BITS) + 1];
        for (int i = 0; i < windows.length; i++) {
            long first = (long) i * WINDOW;
            long bytes = Integer.BYTES * Math.min(WINDOW, size - first);
            windows[i] = file.map(FileChannel.MapMode.READ_ONLY, firstByte + Integer.BYTES * first, bytes)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asIntBuffer();
        }
        return new Column(windows, size);
    }

    int size() {
        return size;
    }

    int get(int index) {
        return windows[index >>> WINDOW_BITS].get(index & (WINDOW - 1));
    }

    float getFloat(int index) {
        return Float.intBitsToFloat(get(index));
    }

    /** Where a value stands among the rising values [from, to), or -1. */
    int find(int value, int from, int to) {
        int low = from;
        int high = to - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int found = get(middle);
            if (found == value) {
                return middle;
            } else if (found < value) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -1;
    }
}
