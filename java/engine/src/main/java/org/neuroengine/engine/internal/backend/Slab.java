package org.neuroengine.engine.internal.backend;

/** A rectangle to copy. Offsets and strides count elements; a stride is the distance between rows. */
public record Slab(int rows, int width, int fromOffset, int fromStride, int toOffset, int toStride) {
    public Slab reversed() {
        return new Slab(rows, width, toOffset, toStride, fromOffset, fromStride);
    }
}
