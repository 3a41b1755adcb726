package org.neuroengine.engine;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Fold;

/** The sizes of a tensor's axes, each at least 1. A scalar has no axes. */
public final class Shape {
    private static final int MAX_ELEMENTS = Integer.MAX_VALUE - 8;

    private final int[] sizes;
    private final int elements;

    private Shape(int[] sizes) {
        this.sizes = sizes;
        long count = 1;
        for (int size : sizes) {
            Rule.require(size >= 1, "shape: sizes must be at least 1, got %s", this);
            count *= size;
            if (count > MAX_ELEMENTS) {
                throw new OutOfDeviceMemoryException("a tensor of " + this + " has more than 2^31 elements");
            }
        }
        elements = (int) count;
    }

    public static Shape of(int... sizes) {
        return new Shape(sizes.clone());
    }

    public int rank() {
        return sizes.length;
    }

    /** The size of an axis; negative axes count from the end. */
    public int size(int axis) {
        return sizes[axis("size", axis)];
    }

    public int elements() {
        return elements;
    }

    public int[] toArray() {
        return sizes.clone();
    }

    int axis(String op, int axis) {
        Rule.require(axis >= -rank() && axis < rank(), "%s: there is no axis %d in %s", op, axis, this);
        return axis < 0 ? axis + rank() : axis;
    }

    Shape with(int axis, int size) {
        int[] changed = sizes.clone();
        changed[axis] = size;
        return new Shape(changed);
    }

    Shape without(int axis) {
        return new Shape(IntStream.range(0, rank())
                .filter(i -> i != axis)
                .map(i -> sizes[i])
                .toArray());
    }

    Fold around(int axis) {
        int inner = strides()[axis];
        return new Fold(elements / inner / sizes[axis], sizes[axis], inner);
    }

    int[] strides() {
        int[] strides = new int[rank()];
        for (int axis = rank() - 1, stride = 1; axis >= 0; stride *= sizes[axis], axis--) {
            strides[axis] = stride;
        }
        return strides;
    }

    /** The size along an axis of a shape of higher rank that this one is aligned with at the end. */
    int aligned(int axis, int rank) {
        return axis < rank - rank() ? 1 : sizes[axis - (rank - rank())];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shape shape && Arrays.equals(sizes, shape.sizes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(sizes);
    }

    @Override
    public String toString() {
        return Arrays.toString(sizes);
    }
}
