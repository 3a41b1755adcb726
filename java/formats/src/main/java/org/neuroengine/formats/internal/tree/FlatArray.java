package org.neuroengine.formats.internal.tree;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An array that lies in one piece, with its last axis running fastest. */
final class FlatArray implements Numbers.Boxes {
    private final Bytes bytes;
    private final long origin;
    private final int elementBytes;
    private final ByteOrder order;

    /** In bytes. */
    private final long[] strides;

    FlatArray(Bytes bytes, long origin, long[] shape, int elementBytes, ByteOrder order) {
        this.bytes = bytes;
        this.origin = origin;
        this.elementBytes = elementBytes;
        this.order = order;
        strides = new long[shape.length];
        double length = elementBytes;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            strides[axis] = (long) length;
            length *= shape[axis];
        }
        bytes.require(origin, length);
    }

    @Override
    public ByteBuffer read(long[] start, int[] count) {
        long first = origin;
        long length = elementBytes;
        for (int axis = 0; axis < strides.length; axis++) {
            first += start[axis] * strides[axis];
            length *= count[axis];
        }
        if (reach(count, 0) == length) {
            return bytes.checked(first, Math.toIntExact(length)).order(order);
        }
        ByteBuffer box = ByteBuffer.allocate(Math.toIntExact(length));
        fetch(first, count, 0, box);
        return box.flip().order(order);
    }

    @Override
    public boolean seeks() {
        return bytes.seeks();
    }

    /** The bytes from the first element of a box to the end of its last, over the axes from {@code outer} on. */
    private long reach(int[] count, int outer) {
        long reach = elementBytes;
        for (int axis = outer; axis < strides.length; axis++) {
            reach += (count[axis] - 1) * strides[axis];
        }
        return reach;
    }

    private void fetch(long first, int[] count, int axis, ByteBuffer box) {
        long reach = reach(count, axis);
        if (reach < Bytes.MAX_READ) {
            gather(bytes.checked(first, (int) reach), 0, count, axis, box);
            return;
        }
        for (int i = 0; i < count[axis]; i++) {
            fetch(first + i * strides[axis], count, axis + 1, box);
        }
    }

    private void gather(ByteBuffer from, int at, int[] count, int axis, ByteBuffer box) {
        if (axis >= strides.length - 1) {
            int run = (int) reach(count, axis);
            box.put(box.position(), from, at, run).position(box.position() + run);
            return;
        }
        for (int i = 0; i < count[axis]; i++) {
            gather(from, (int) (at + i * strides[axis]), count, axis + 1, box);
        }
    }
}
