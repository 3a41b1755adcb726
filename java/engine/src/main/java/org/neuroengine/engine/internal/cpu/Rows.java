package org.neuroengine.engine.internal.cpu;

/** The rows of a matrix that {@code count} entries of {@code indices} name, from entry {@code first} on. */
record Rows(float[] array, int width, int[] indices, int first, int count) {
    int offset(int i) {
        return indices[first + i] * width;
    }

    /** 0, 1, 2 and so on: with these indices, consecutive entries are consecutive rows. */
    static int[] inOrder(int count) {
        int[] indices = new int[count];
        for (int i = 0; i < count; i++) {
            indices[i] = i;
        }
        return indices;
    }
}
