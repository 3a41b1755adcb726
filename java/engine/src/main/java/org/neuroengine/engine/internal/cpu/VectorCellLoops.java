package org.neuroengine.engine.internal.cpu;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link CellLoops} in the Vector API. */
final class VectorCellLoops extends CellLoops {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    @Override
    void lstm(float[] gates, int go, float[] previous, int po, float[] cell, int co, int from, int hidden) {
        int whole = from + SPECIES.loopBound(hidden - from);
        for (int j = from; j < whole; j += LANES) {
            FloatVector input = FloatVector.fromArray(SPECIES, gates, go + j);
            FloatVector forget = FloatVector.fromArray(SPECIES, gates, go + hidden + j);
            FloatVector candidate = FloatVector.fromArray(SPECIES, gates, go + 2 * hidden + j);
            forget.fma(FloatVector.fromArray(SPECIES, previous, po + j), input.mul(candidate))
                    .intoArray(cell, co + j);
        }
        super.lstm(gates, go, previous, po, cell, co, whole, hidden);
    }

    @Override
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
        int whole = from + SPECIES.loopBound(hidden - from);
        FloatVector one = FloatVector.broadcast(SPECIES, 1f);
        for (int j = from; j < whole; j += LANES) {
            FloatVector input = FloatVector.fromArray(SPECIES, gates, go + j);
            FloatVector forget = FloatVector.fromArray(SPECIES, gates, go + hidden + j);
            FloatVector candidate = FloatVector.fromArray(SPECIES, gates, go + 2 * hidden + j);
            FloatVector output = FloatVector.fromArray(SPECIES, gates, go + 3 * hidden + j);
            FloatVector tanh = FloatVector.fromArray(SPECIES, squashed, j);
            FloatVector dOutput = FloatVector.fromArray(SPECIES, dState, so + j).mul(output);
            FloatVector dCell =
                    dOutput.fma(one.sub(tanh.mul(tanh)), FloatVector.fromArray(SPECIES, dState, so + hidden + j));
            FloatVector dInput = dCell.mul(input);
            FloatVector dPrevious = dCell.mul(forget);
            dInput.mul(candidate).mul(one.sub(input)).intoArray(gates, go + j);
            dPrevious
                    .mul(FloatVector.fromArray(SPECIES, previous, po + j))
                    .mul(one.sub(forget))
                    .intoArray(gates, go + hidden + j);
            dInput.mul(one.sub(candidate.mul(candidate))).intoArray(gates, go + 2 * hidden + j);
            dOutput.mul(tanh).mul(one.sub(output)).intoArray(gates, go + 3 * hidden + j);
            dPrevious.intoArray(dState, so + hidden + j);
        }
        super.lstmBackward(gates, go, previous, po, squashed, dState, so, whole, hidden);
    }

    @Override
    void gru(float[] gates, int go, float[] previous, int po, float[] y, int yo, int from, int hidden) {
        int whole = from + SPECIES.loopBound(hidden - from);
        for (int j = from; j < whole; j += LANES) {
            FloatVector candidate = FloatVector.fromArray(SPECIES, gates, go + j);
            FloatVector update = FloatVector.fromArray(SPECIES, gates, go + 2 * hidden + j);
            FloatVector.fromArray(SPECIES, previous, po + j)
                    .sub(candidate)
                    .fma(update, candidate)
                    .intoArray(y, yo + j);
        }
        super.gru(gates, go, previous, po, y, yo, whole, hidden);
    }

    @Override
    void gruBackward(float[] gates, int go, float[] previous, int po, float[] dState, int so, int from, int hidden) {
        int whole = from + SPECIES.loopBound(hidden - from);
        FloatVector one = FloatVector.broadcast(SPECIES, 1f);
        for (int j = from; j < whole; j += LANES) {
            FloatVector candidate = FloatVector.fromArray(SPECIES, gates, go + j);
            FloatVector reset = FloatVector.fromArray(SPECIES, gates, go + hidden + j);
            FloatVector update = FloatVector.fromArray(SPECIES, gates, go + 2 * hidden + j);
            FloatVector dHidden = FloatVector.fromArray(SPECIES, dState, so + j);
            FloatVector dNew = dHidden.mul(one.sub(update));
            FloatVector dCandidate = dNew.mul(one.sub(candidate.mul(candidate)));
            FloatVector dRecalled = dCandidate.mul(reset);
            dCandidate.intoArray(gates, go + j);
            dRecalled
                    .mul(FloatVector.fromArray(SPECIES, gates, go + 3 * hidden + j))
                    .mul(one.sub(reset))
                    .intoArray(gates, go + hidden + j);
            dNew.mul(update)
                    .mul(FloatVector.fromArray(SPECIES, previous, po + j).sub(candidate))
                    .intoArray(gates, go + 2 * hidden + j);
            dRecalled.intoArray(gates, go + 3 * hidden + j);
            dHidden.mul(update).intoArray(dState, so + j);
        }
        super.gruBackward(gates, go, previous, po, dState, so, whole, hidden);
    }
}
