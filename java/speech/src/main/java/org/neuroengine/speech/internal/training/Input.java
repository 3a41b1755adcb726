package org.neuroengine.speech.internal.training;

import java.nio.FloatBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Series;

/**
 * The features of one example.
 *
 * @param source gives the frames [length, width]
 * @param subject which of a model's input layers reads them
 * @param day which of its day layers does, or -1
 * @param raw where the frames are context vectors, what they were computed from
 */
public record Input(
        Supplier<FloatBuffer> source,
        int length,
        int width,
        int subject,
        int day,
        @Nullable Supplier<FloatBuffer> raw) implements Example, Series {
    public Input(FloatBuffer frames, int width) {
        this(frames, width, 0, -1, null);
    }

    public Input(FloatBuffer frames, int width, int subject, int day, @Nullable Supplier<FloatBuffer> raw) {
        this(() -> frames, frames.remaining() / width, width, subject, day, raw);
    }

    /** Each call may read them from a file and scale them. */
    @Override
    public FloatBuffer frames() {
        return source.get();
    }

    public Input with(FloatBuffer others) {
        return new Input(others, width, subject, day, raw);
    }

    @Override
    public Input input() {
        return this;
    }
}
