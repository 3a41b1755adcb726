package org.neuroengine.engine.internal.backend;

/**
 * The targets that each prediction chooses among.
 *
 * @param rows [predictions, count] rows of a matrix [targets, width], the true one first; all -1 for a prediction that is skipped
 */
public record Candidates(int[] rows, int count, int targets, int width) {
    public int predictions() {
        return rows.length / count;
    }

    public boolean isSkipped(int prediction) {
        return rows[prediction * count] < 0;
    }
}
