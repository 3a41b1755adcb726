package org.neuroengine.engine.internal.backend;

import java.nio.FloatBuffer;
import java.util.function.Supplier;

/**
 * A sequence of frames [length, width] on the host.
 *
 * @param key the object by whose identity a back end knows it
 * @param reader gives its values, perhaps from a file
 */
public record HostSeries(Object key, int length, int width, Supplier<FloatBuffer> reader) {
    public static HostSeries of(FloatBuffer frames, int width) {
        return new HostSeries(frames, frames.remaining() / width, width, () -> frames);
    }

    public FloatBuffer frames() {
        return reader.get();
    }
}
