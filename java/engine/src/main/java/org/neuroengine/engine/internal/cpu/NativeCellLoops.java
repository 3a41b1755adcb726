package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Bounds.check;
import static org.neuroengine.engine.internal.cpu.Bounds.checkRows;

import java.util.Objects;

/** {@link CellLoops} by {@code native/cpu/cells.h}, a whole step in one call. */
final class NativeCellLoops extends CellLoops {
    @Override
    void advance(Loops loops, CellStep step, int continuing, float[] y) {
        CellStep.Direction d = step.direction();
        int[] rows = step.rows();
        int hidden = d.hidden();
        checkStep(step, y);
        for (int i = 0; i < continuing; i++) {
            check(d.previous(), ((long) rows[i] + d.onward()) * hidden, hidden);
        }
        if (d.lstm()) {
            Jni.lstmAdvance(
                    hidden,
                    rows,
                    rows.length,
                    continuing,
                    d.onward(),
                    d.gates(),
                    d.previous(),
                    d.cells(),
                    step.cellsBefore(),
                    step.before(),
                    y,
                    d.directions() * hidden,
                    d.column(0));
        } else {
            Jni.gruAdvance(
                    hidden,
                    rows,
                    rows.length,
                    continuing,
                    d.onward(),
                    d.gates(),
                    d.previous(),
                    y,
                    d.directions() * hidden,
                    d.column(0));
        }
    }

    @Override
    void retreat(Loops loops, CellStep step, CellStep.Gradients g) {
        CellStep.Direction d = step.direction();
        int[] rows = step.rows();
        int hidden = d.hidden();
        checkStep(step, g.dy());
        check(g.dState(), g.stateAt(), (long) rows.length * d.stateWidth());
        checkRows(g.dBiases(), g.sequences(), 0, rows.length, 4 * hidden);
        if (d.lstm()) {
            Jni.lstmRetreat(
                    hidden,
                    rows,
                    rows.length,
                    d.gates(),
                    d.cells(),
                    step.cellsBefore(),
                    step.before(),
                    g.dy(),
                    d.directions() * hidden,
                    d.column(0),
                    g.dState(),
                    g.stateAt(),
                    g.sequences(),
                    g.dBiases());
        } else {
            Jni.gruRetreat(
                    hidden,
                    rows,
                    rows.length,
                    d.gates(),
                    d.previous(),
                    g.dy(),
                    d.directions() * hidden,
                    d.column(0),
                    g.dState(),
                    g.stateAt(),
                    g.sequences(),
                    g.dBiases());
        }
    }

    private static void checkStep(CellStep step, float[] outputs) {
        CellStep.Direction d = step.direction();
        int[] rows = step.rows();
        Objects.checkIndex(d.index(), d.directions());
        checkRows(d.gates(), rows, 0, rows.length, 4 * d.hidden());
        checkRows(d.previous(), rows, 0, rows.length, d.hidden());
        checkRows(outputs, rows, 0, rows.length, d.directions() * d.hidden());
        if (d.lstm()) {
            checkRows(d.cells(), rows, 0, rows.length, d.hidden());
            for (int i = 0; i < rows.length; i++) {
                check(step.cellsBefore(), step.before()[i], d.hidden());
            }
        }
    }

    private static final class Jni {
        static native void lstmAdvance(
                int hidden,
                int[] rows,
                int count,
                int continuing,
                int onward,
                float[] gates,
                float[] previous,
                float[] cells,
                float[] cellsBefore,
                int[] before,
                float[] y,
                int yStride,
                int yColumn);

        static native void lstmRetreat(
                int hidden,
                int[] rows,
                int count,
                float[] gates,
                float[] cells,
                float[] cellsBefore,
                int[] before,
                float[] dy,
                int yStride,
                int yColumn,
                float[] dState,
                int stateAt,
                int[] sequences,
                float[] dBiases);

        static native void gruAdvance(
                int hidden,
                int[] rows,
                int count,
                int continuing,
                int onward,
                float[] gates,
                float[] previous,
                float[] y,
                int yStride,
                int yColumn);

        static native void gruRetreat(
                int hidden,
                int[] rows,
                int count,
                float[] gates,
                float[] previous,
                float[] dy,
                int yStride,
                int yColumn,
                float[] dState,
                int stateAt,
                int[] sequences,
                float[] dBiases);
    }
}
