package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;
import static org.neuroengine.engine.internal.cpu.Workers.GRAIN;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Update;

/** The optimiser's work on all of a model's tensors as one job, so that small tensors keep every thread busy too. */
record CpuUpdates(Loops loops, Workers workers) {
    /** Elements [from, to) of a tensor. */
    private record Piece(Update tensor, int from, int to) {
        float[] array(int index) {
            return of(tensor.get(index));
        }
    }

    void adam(AdamStep step, List<Update> tensors) {
        List<Piece> pieces = pieces(tensors);
        workers.run(pieces.size(), i -> {
            Piece p = pieces.get(i);
            loops.adam(step, p.array(0), p.array(1), p.array(2), p.array(3), p.from(), p.to());
        });
    }

    void blend(double decay, List<Update> tensors) {
        List<Piece> pieces = pieces(tensors);
        workers.run(pieces.size(), i -> {
            Piece p = pieces.get(i);
            loops.blend(p.array(0), (float) (1 - decay), p.array(1), p.from(), p.to());
        });
    }

    void clip(List<Update> gradients, double maxNorm) {
        List<Piece> pieces = pieces(gradients);
        float[] squares = new float[pieces.size()];
        workers.run(pieces.size(), i -> {
            Piece p = pieces.get(i);
            squares[i] =
                    loops.dot(p.array(0), p.from(), p.array(0), p.from(), p.to() - p.from(), new float[loops.lanes()]);
        });
        double norm = Math.sqrt(loops.sum(squares, 0, squares.length));
        if (norm <= maxNorm) {
            return;
        }
        workers.run(pieces.size(), i -> {
            Piece p = pieces.get(i);
            loops.affine(p.array(0), p.from(), (float) (maxNorm / norm), 0, p.array(0), p.from(), p.to() - p.from());
        });
    }

    private static List<Piece> pieces(List<Update> tensors) {
        List<Piece> pieces = new ArrayList<>();
        for (Update tensor : tensors) {
            for (int from = 0; from < tensor.size(); from += Math.min(GRAIN, tensor.size() - from)) {
                pieces.add(new Piece(tensor, from, from + Math.min(GRAIN, tensor.size() - from)));
            }
        }
        return pieces;
    }
}
