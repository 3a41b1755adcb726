package org.neuroengine.engine;

import java.nio.FloatBuffer;

/** A series that is the remaining values of a buffer. */
record BufferedSeries(FloatBuffer frames, int width) implements Series {
    @Override
    public int length() {
        return frames.remaining() / width;
    }
}
