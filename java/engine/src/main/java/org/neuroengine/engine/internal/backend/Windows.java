package org.neuroengine.engine.internal.backend;

import java.util.Arrays;

/**
 * The geometry of a 1-D convolution over sequences that lie end to end in x [rows, channels].
 *
 * @param lengths the input frames of each sequence
 * @param counts the windows, or output frames, of each sequence
 * @param padding the zero frames before each sequence; zeros also follow it as far as its windows reach
 */
public record Windows(int[] lengths, int[] counts, int[] padding, int width, int stride, int channels, int filters) {
    public int inputRows() {
        return Arrays.stream(lengths).sum();
    }

    public int outputRows() {
        return Arrays.stream(counts).sum();
    }

    /** The row of x under each tap of each window, or -1 over padding: [outputRows, width]. */
    public int[] taps() {
        int[] taps = new int[outputRows() * width];
        int next = 0;
        int start = 0;
        for (int sequence = 0; sequence < lengths.length; sequence++) {
            for (int window = 0; window < counts[sequence]; window++) {
                for (int tap = 0; tap < width; tap++) {
                    int frame = window * stride + tap - padding[sequence];
                    taps[next++] = frame >= 0 && frame < lengths[sequence] ? start + frame : -1;
                }
            }
            start += lengths[sequence];
        }
        return taps;
    }
}
