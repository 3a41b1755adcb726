package org.neuroengine.engine.internal.cpu;

import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Unary;

/** The arithmetic of a recurrent step between its products, in plain Java, a row of gates at a time. */
class CellLoops {
    /** Activates the gates and writes the outputs. The first {@code continuing} rows hand theirs to their next step. */
    void advance(Loops loops, CellStep step, int continuing, float[] y) {
        CellStep.Direction d = step.direction();
        int hidden = d.hidden();
        float[] g = d.gates();
        for (int i = 0; i < step.rows().length; i++) {
            int row = step.rows()[i];
            int at = row * 4 * hidden;
            int out = d.column(row);
            if (d.lstm()) {
                loops.map(Unary.SIGMOID, g, at, g, at, 2 * hidden);
                loops.map(Unary.TANH, g, at + 2 * hidden, g, at + 2 * hidden, hidden);
                loops.map(Unary.SIGMOID, g, at + 3 * hidden, g, at + 3 * hidden, hidden);
                lstm(g, at, step.cellsBefore(), step.before()[i], d.cells(), row * hidden, 0, hidden);
                loops.map(Unary.TANH, d.cells(), row * hidden, y, out, hidden);
                loops.zip(Binary.MULTIPLY, g, at + 3 * hidden, y, out, y, out, hidden);
            } else {
                loops.map(Unary.SIGMOID, g, at + hidden, g, at + hidden, 2 * hidden);
                loops.addProduct(g, at + hidden, g, at + 3 * hidden, g, at, hidden);
                loops.map(Unary.TANH, g, at, g, at, hidden);
                gru(g, at, d.previous(), row * hidden, y, out, 0, hidden);
            }
            if (i < continuing) {
                System.arraycopy(y, out, d.previous(), (row + d.onward()) * hidden, hidden);
            }
        }
    }

    /** Takes the outputs' gradients back through the gates. What reaches the previous state through them is a product. */
    void retreat(Loops loops, CellStep step, CellStep.Gradients g) {
        CellStep.Direction d = step.direction();
        int hidden = d.hidden();
        int width = 4 * hidden;
        float[] squashed = new float[hidden];
        for (int i = 0; i < step.rows().length; i++) {
            int row = step.rows()[i];
            int at = g.stateAt() + i * d.stateWidth();
            loops.add(g.dy(), d.column(row), g.dState(), at, hidden);
            if (d.lstm()) {
                loops.map(Unary.TANH, d.cells(), row * hidden, squashed, 0, hidden);
                lstmBackward(
                        d.gates(),
                        row * width,
                        step.cellsBefore(),
                        step.before()[i],
                        squashed,
                        g.dState(),
                        at,
                        0,
                        hidden);
            } else {
                gruBackward(d.gates(), row * width, d.previous(), row * hidden, g.dState(), at, 0, hidden);
            }
            loops.flush(d.gates(), row * width, width);
            loops.flush(g.dState(), at, d.stateWidth());
            loops.add(d.gates(), row * width, g.dBiases(), g.sequences()[i] * width, width);
        }
    }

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
