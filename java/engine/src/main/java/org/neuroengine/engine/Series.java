package org.neuroengine.engine;

import java.nio.FloatBuffer;

/** One sequence of frames on the host, in memory or in a file. A device knows a series by its identity. */
public interface Series {
    /** The number of frames. */
    int length();

    /** The number of values in a frame. */
    int width();

    /** The values [length, width], from the buffer's position on. A call may read them from a file, and the device's threads may call for several series at once. */
    FloatBuffer frames();

    /** The remaining values of a buffer. A device knows this series by the buffer's identity. */
    static Series of(FloatBuffer frames, int width) {
        int count = frames.remaining();
        Rule.require(width > 0 && count % width == 0, "sequences: %d values are not whole frames of %d", count, width);
        return new BufferedSeries(frames, width);
    }
}
