package org.neuroengine.engine.internal.cpu;

/** The arithmetic of the recurrent cells on one row of gates, in plain Java. */
class CellLoops {
    /** Units [from, hidden) of cell = forget · previous + input · candidate, from a row of activated gates. */
    void lstm(float[] gates, int go, float[] previous, int po, float[] cell, int co, int from, int hidden) {
        for (int j = from; j < hidden; j++) {
            cell[co + j] = gates[go + hidden + j] * previous[po + j] + gates[go + j] * gates[go + 2 * hidden + j];
        }
    }

    /**
     * Units [from, hidden) of one step back: the activated gates become the gradients of their inputs, and the cell's
     * gradient becomes that of the previous cell.
     *
     * @param squashed tanh of the cell, from offset 0
     * @param dState the gradients of the hidden state and the cell, side by side from {@code so}
     */
    void lstmBackward(
            float[] gates,
            int go,
            float[] previous,
            int po,
            float[] squashed,
            float[] dState,
            int so,
            int from,
            int hidden) {
        for (int j = from; j < hidden; j++) {
            float input = gates[go + j];
            float forget = gates[go + hidden + j];
            float candidate = gates[go + 2 * hidden + j];
            float output = gates[go + 3 * hidden + j];
            float dOutput = dState[so + j] * output;
            float dCell = dState[so + hidden + j] + dOutput * (1 - squashed[j] * squashed[j]);
            gates[go + j] = dCell * input * candidate * (1 - input);
            gates[go + hidden + j] = dCell * forget * previous[po + j] * (1 - forget);
            gates[go + 2 * hidden + j] = dCell * input * (1 - candidate * candidate);
            gates[go + 3 * hidden + j] = dOutput * squashed[j] * (1 - output);
            dState[so + hidden + j] = dCell * forget;
        }
    }

    /** Units [from, hidden) of y = candidate + update · (previous - candidate), from a row of activated gates. */
    void gru(float[] gates, int go, float[] previous, int po, float[] y, int yo, int from, int hidden) {
        for (int j = from; j < hidden; j++) {
            y[yo + j] = gates[go + j] + gates[go + 2 * hidden + j] * (previous[po + j] - gates[go + j]);
        }
    }

    /** As for the LSTM. The state's gradient becomes the part of the previous state's that passes by the gates. */
    void gruBackward(float[] gates, int go, float[] previous, int po, float[] dState, int so, int from, int hidden) {
        for (int j = from; j < hidden; j++) {
            float candidate = gates[go + j];
            float reset = gates[go + hidden + j];
            float update = gates[go + 2 * hidden + j];
            float dNew = dState[so + j] * (1 - update);
            float dCandidate = dNew * (1 - candidate * candidate);
            gates[go + j] = dCandidate;
            gates[go + hidden + j] = dCandidate * reset * gates[go + 3 * hidden + j] * (1 - reset);
            gates[go + 2 * hidden + j] = dNew * update * (previous[po + j] - candidate);
            gates[go + 3 * hidden + j] = dCandidate * reset;
            dState[so + j] *= update;
        }
    }
}
