package org.neuroengine.engine.internal.cpu;

/**
 * One step of one direction of a recurrent layer, for the sequences that are still running.
 *
 * @param rows the row of each sequence, longest first
 * @param cellsBefore holds an LSTM's previous cells, each from its entry of {@code before} on
 */
record CellStep(Direction direction, int[] rows, float[] cellsBefore, int[] before) {
    /**
     * What a direction keeps for its backward pass.
     *
     * @param index 0 or 1, among {@code directions}; the layer's output is [rows, directions, hidden]
     * @param gates [rows, 4 · hidden]: their inputs, then their activations, and after the backward pass the gradients
     *     of their inputs
     * @param cells [rows, hidden], of an LSTM
     * @param previous [rows, hidden]: the hidden state that each row starts from
     */
    record Direction(
            boolean lstm, int hidden, int index, int directions, float[] gates, float[] cells, float[] previous) {
        /** From a row to the one that its sequence reads next. */
        int onward() {
            return index == 0 ? 1 : -1;
        }

        /** Where this direction's part of a row starts in a matrix [rows, directions · hidden]. */
        int column(int row) {
            return (row * directions + index) * hidden;
        }

        int stateWidth() {
            return lstm ? 2 * hidden : hidden;
        }
    }

    /**
     * The gradients that a step back reads and changes.
     *
     * @param dState the running sequences' states, [rows, stateWidth] from {@code stateAt} on
     * @param dBiases [batch, 4 · hidden]: each sequence's own sum, at the row that {@code sequences} names
     */
    record Gradients(float[] dy, float[] dState, int stateAt, int[] sequences, float[] dBiases) {}
}
