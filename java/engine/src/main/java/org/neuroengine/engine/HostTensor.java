package org.neuroengine.engine;

/** Row-major values on the Java heap, belonging to no device or scope. */
public record HostTensor(Shape shape, float[] values) {
    public HostTensor {
        Rule.require(values.length == shape.elements(), "host tensor: %d values do not fill %s", values.length, shape);
    }
}
