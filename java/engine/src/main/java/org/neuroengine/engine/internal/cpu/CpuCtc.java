package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Lattice;
import org.neuroengine.engine.internal.backend.Storage;

/**
 * The forward-backward algorithm in float64 logarithms, a sequence to a thread.
 *
 * @param occupancy [rows, classes]: the probability that an alignment has this class at this frame
 */
record CpuCtc(CpuKernels cpu, Lattice lattice, float[] occupancy) implements FusedKernels.LossBackward {
    private static final double NEVER = Double.NEGATIVE_INFINITY;

    /** Terms this many nats below the largest change no bit that float32 keeps. */
    private static final double NEGLIGIBLE = 30;

    void forward(float[] scores, float[] losses) {
        cpu.workers().run(lattice.states().size(), sequence -> losses[sequence] = (float) -align(sequence, scores));
    }

    private double align(int sequence, float[] scores) {
        int[] states = lattice.states().get(sequence);
        int count = states.length;
        int classes = lattice.classes();
        int first = lattice.starts()[sequence];
        int frames = lattice.starts()[sequence + 1] - first;
        double[][] alpha = new double[frames + 1][count];
        Arrays.fill(alpha[0], 1, count, NEVER);
        for (int t = 0; t < frames; t++) {
            for (int s = 0; s < count; s++) {
                alpha[t + 1][s] = scores[(first + t) * classes + states[s]]
                        + sum(
                                alpha[t][s],
                                s > 0 ? alpha[t][s - 1] : NEVER,
                                Lattice.canSkipTo(states, s) ? alpha[t][s - 2] : NEVER);
            }
        }
        double total = sum(alpha[frames][count - 1], count > 1 ? alpha[frames][count - 2] : NEVER, NEVER);
        double[] beta = new double[count]; // of what follows frame t
        Arrays.fill(beta, 0, Math.max(0, count - 2), NEVER);
        Arrays.fill(occupancy, first * classes, (first + frames) * classes, 0);
        for (int t = frames - 1; t >= 0; t--) {
            for (int s = 0; s < count; s++) {
                int at = (first + t) * classes + states[s];
                occupancy[at] += (float) share(alpha[t + 1][s] + beta[s] - total);
                beta[s] += scores[at];
            }
            for (int s = 0; s < count; s++) {
                beta[s] = sum(
                        beta[s],
                        s + 1 < count ? beta[s + 1] : NEVER,
                        Lattice.canSkipTo(states, s + 2) ? beta[s + 2] : NEVER);
            }
        }
        return total;
    }

    private static double sum(double a, double b, double c) {
        double max = Math.max(a, Math.max(b, c));
        return max == NEVER ? NEVER : max + Math.log(share(a - max) + share(b - max) + share(c - max));
    }

    private static double share(double logarithm) {
        return logarithm == 0 ? 1 : logarithm < -NEGLIGIBLE ? 0 : Math.exp(logarithm);
    }

    @Override
    public void run(Storage dLosses, Storage dScores) {
        for (int sequence = 0; sequence < lattice.states().size(); sequence++) {
            int from = lattice.starts()[sequence] * lattice.classes();
            int to = lattice.starts()[sequence + 1] * lattice.classes();
            cpu.loops().affine(occupancy, from, -of(dLosses)[sequence], 0, of(dScores), from, to - from);
        }
    }
}
