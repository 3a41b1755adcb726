package org.neuroengine.engine.internal.backend;

import java.util.Arrays;

/** How two operands are walked to fill a dense result: its sizes, and each operand's stride along them. */
public record Broadcast(int[] sizes, int[] stridesA, int[] stridesB) {
    /** Drops axes of size one and merges neighbours that both operands walk as one. At least one axis remains. */
    public static Broadcast merged(int[] sizes, int[] stridesA, int[] stridesB) {
        int[] merged = new int[sizes.length + 1];
        int[] a = new int[merged.length];
        int[] b = new int[merged.length];
        int last = 0;
        merged[0] = 1;
        for (int axis = 0; axis < sizes.length; axis++) {
            int size = sizes[axis];
            if (size == 1) {
                continue;
            }
            boolean continues = a[last] == stridesA[axis] * size && b[last] == stridesB[axis] * size;
            if (merged[last] > 1 && !continues) {
                merged[++last] = 1;
            }
            merged[last] *= size;
            a[last] = stridesA[axis];
            b[last] = stridesB[axis];
        }
        return new Broadcast(Arrays.copyOf(merged, last + 1), Arrays.copyOf(a, last + 1), Arrays.copyOf(b, last + 1));
    }

    public int size() {
        int size = 1;
        for (int axis : sizes) {
            size *= axis;
        }
        return size;
    }

    /** Where element {@code index} of the result lies in the operand with these strides. */
    public int offset(int index, int[] strides) {
        int offset = 0;
        int rest = index;
        for (int axis = sizes.length - 1; axis >= 0; axis--) {
            offset += rest % sizes[axis] * strides[axis];
            rest /= sizes[axis];
        }
        return offset;
    }
}
