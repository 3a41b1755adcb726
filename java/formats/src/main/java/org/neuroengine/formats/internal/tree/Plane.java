package org.neuroengine.formats.internal.tree;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.neuroengine.formats.internal.binary.SampleType;

/**
 * The time and channels of one recording or trial in an array. An axis that the array lacks has the length 1.
 *
 * @param index along the third axis, if there is one
 * @param firstChannel of the {@code width} channels that are used
 */
record Plane(Numbers array, int timeAxis, int channelAxis, long index, int firstChannel, int width) {
    long samples() {
        return array.count() == 0 ? 0 : array.size(timeAxis);
    }

    int chunk(Numbers.Boxes boxes) {
        return timeAxis < array.rank() ? boxes.chunk(array.stored(timeAxis)) : 1;
    }

    /** Writes samples into the columns from {@code column} on of {@code frames}, which is [count, columns]. */
    void read(Numbers.Boxes boxes, long from, int count, float[] frames, int column) {
        long[] start = new long[array.rank()];
        int[] sizes = new int[array.rank()];
        Arrays.fill(start, index);
        Arrays.fill(sizes, 1);
        if (timeAxis < array.rank()) {
            start[array.stored(timeAxis)] = from;
            sizes[array.stored(timeAxis)] = count;
        }
        if (channelAxis < array.rank()) {
            start[array.stored(channelAxis)] = firstChannel;
            sizes[array.stored(channelAxis)] = width;
        }
        ByteBuffer box = boxes.read(start, sizes);
        SampleType type = array.type();
        boolean interleaved = width == 1 || array.stored(timeAxis) < array.stored(channelAxis);
        int columns = frames.length / count;
        if (interleaved && type == SampleType.FLOAT32 && columns == width) {
            box.asFloatBuffer().get(frames);
            return;
        }
        int timeStep = type.bytes() * (interleaved ? width : 1);
        int channelStep = type.bytes() * (interleaved ? 1 : count);
        for (int t = 0; t < count; t++) {
            for (int c = 0; c < width; c++) {
                frames[t * columns + column + c] = (float) type.get(box, t * timeStep + c * channelStep);
            }
        }
    }
}
