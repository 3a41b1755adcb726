package org.neuroengine.engine.internal.backend;

import java.nio.FloatBuffer;
import org.neuroengine.engine.Series;

/** A series that is the remaining values of a buffer. */
public record BufferedSeries(FloatBuffer frames, int width) implements Series {
    @Override
    public int length() {
        return frames.remaining() / width;
    }

    /** The object by whose identity a back end knows any series. */
    public static Object key(Series series) {
        return series instanceof BufferedSeries buffered ? buffered.frames : series;
    }
}
