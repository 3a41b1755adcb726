package org.neuroengine.speech.internal.support.statistics;

import java.util.stream.IntStream;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Shape;

/** Turns what was fitted in float64 into weights. */
public final class HostTensors {
    private HostTensors() {}

    public static HostTensor rounded(double[] values, int... shape) {
        float[] floats = new float[values.length];
        IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
        return new HostTensor(Shape.of(shape), floats);
    }
}
