package org.neuroengine.engine.internal.backend;

/** Things that lie end to end, and the same grouped by a key. */
public final class Offsets {
    private Offsets() {}

    /** Where each starts, and after them where the last ends. */
    public static int[] of(int[] lengths) {
        int[] starts = new int[lengths.length + 1];
        for (int i = 0; i < lengths.length; i++) {
            starts[i + 1] = Math.addExact(starts[i], lengths[i]);
        }
        return starts;
    }

    /** The positions that have key k are {@code members[starts[k]]} up to {@code members[starts[k + 1]]}, in order. */
    public record Groups(int[] starts, int[] members) {}

    /** Negative keys are in no group. */
    public static Groups group(int[] keys, int groups) {
        int[] counts = new int[groups];
        for (int key : keys) {
            if (key >= 0) {
                counts[key]++;
            }
        }
        int[] starts = of(counts);
        int[] next = starts.clone();
        int[] members = new int[starts[groups]];
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] >= 0) {
                members[next[keys[i]]++] = i;
            }
        }
        return new Groups(starts, members);
    }
}
