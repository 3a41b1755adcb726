package org.neuroengine.speech.internal.model.ctc;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;

/**
 * Random matrices with orthonormal rows. The identity's columns are paired at random and each pair is turned by a
 * random angle, over and over. That spreads the values as a QR decomposition of noise would, in a hundredth of the work.
 */
final class Orthogonal {
    /** Each round doubles the columns that a column has met, so a few rounds for each doubling mix them evenly. */
    private static final int ROUNDS_PER_DOUBLING = 4;

    private Orthogonal() {}

    /** [rows, columns], with no more rows than columns. */
    static float[] rows(int rows, int columns, Random random) {
        float[][] byColumn = new float[columns][rows];
        for (int i = 0; i < rows; i++) {
            byColumn[i][i] = 1;
        }
        int doublings = Integer.SIZE - Integer.numberOfLeadingZeros(columns);
        for (int round = 0; round < ROUNDS_PER_DOUBLING * doublings; round++) {
            Collections.shuffle(Arrays.asList(byColumn), random);
            for (int i = 0; i + 1 < columns; i += 2) {
                turn(byColumn[i], byColumn[i + 1], 2 * Math.PI * random.nextDouble());
            }
        }
        float[] matrix = new float[rows * columns];
        for (int i = 0; i < matrix.length; i++) {
            matrix[i] = byColumn[i % columns][i / columns];
        }
        return matrix;
    }

    private static void turn(float[] a, float[] b, double angle) {
        float cosine = (float) StrictMath.cos(angle);
        float sine = (float) StrictMath.sin(angle);
        for (int i = 0; i < a.length; i++) {
            float first = a[i];
            a[i] = cosine * first - sine * b[i];
            b[i] = sine * first + cosine * b[i];
        }
    }
}
