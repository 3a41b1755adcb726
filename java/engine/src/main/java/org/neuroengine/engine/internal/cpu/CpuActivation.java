package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Bounds.checkRange;
import static org.neuroengine.engine.internal.cpu.Floats.of;
import static org.neuroengine.engine.internal.cpu.Workers.GRAIN;

import java.util.Arrays;
import org.neuroengine.engine.internal.backend.Activation;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;

/** GELU and softsign: by {@code native/cpu/activations.h}, or else by the plain loops over runs that stay in the cache. */
final class CpuActivation implements FusedKernels.InputBackward {
    private static final int RUN = 512;
    private static final double[] SERIES = Activation.tailSeries();

    private final Loops loops;
    private final Workers workers;
    private final Activation function;
    private final float[] x;
    private final int size;

    CpuActivation(CpuKernels cpu, Activation function, float[] x, int size) {
        loops = cpu.loops();
        workers = cpu.workers();
        this.function = function;
        this.x = x;
        this.size = size;
        checkRange(x, 0, size, 1);
    }

    void forward(float[] y) {
        checkRange(y, 0, size, 1);
        workers.ranges(size, GRAIN, (from, to) -> {
            if (loops instanceof NativeLoops) {
                Jni.activate(function.ordinal(), x, y, from, to);
                return;
            }
            Run run = new Run();
            for (int at = from; at < to; at += RUN) {
                run.values(at, Math.min(RUN, to - at), y);
            }
        });
    }

    @Override
    public void run(Storage dy, Storage dx) {
        checkRange(of(dy), 0, size, 1);
        checkRange(of(dx), 0, size, 1);
        workers.ranges(size, GRAIN, (from, to) -> {
            if (loops instanceof NativeLoops) {
                Jni.activateBackward(function.ordinal(), x, of(dy), of(dx), from, to);
                return;
            }
            Run run = new Run();
            for (int at = from; at < to; at += RUN) {
                run.gradients(at, Math.min(RUN, to - at), of(dy), of(dx));
            }
        });
    }

    /** One thread's room for the n elements from {@code at} on. */
    private final class Run {
        private final float[] sizes = new float[RUN];
        private final float[] divisors = new float[RUN];
        private final float[] densities = new float[RUN];
        private final float[] chances = new float[RUN];

        void values(int at, int n, float[] y) {
            if (function == Activation.SOFTSIGN) {
                setDivisors(at, n, 1);
                loops.zip(Binary.DIVIDE, x, at, divisors, 0, y, at, n);
            } else {
                setNormal(at, n);
                loops.zip(Binary.MULTIPLY, x, at, chances, 0, y, at, n);
            }
        }

        void gradients(int at, int n, float[] dy, float[] dx) {
            if (function == Activation.SOFTSIGN) {
                setDivisors(at, n, 1);
                loops.zip(Binary.MULTIPLY, divisors, 0, divisors, 0, divisors, 0, n);
                loops.zip(Binary.DIVIDE, dy, at, divisors, 0, dx, at, n);
            } else {
                setNormal(at, n);
                loops.addProduct(x, at, densities, 0, chances, 0, n);
                loops.zip(Binary.MULTIPLY, dy, at, chances, 0, dx, at, n);
            }
        }

        /** 1 + scale · |x|. */
        private void setDivisors(int at, int n, double scale) {
            loops.map(Unary.ABS, x, at, sizes, 0, n);
            loops.affine(sizes, 0, (float) scale, 1, divisors, 0, n);
        }

        /** The normal distribution's density at x, and the chance of a number below x. */
        private void setNormal(int at, int n) {
            setDivisors(at, n, Activation.TAIL_SCALE);
            loops.zip(Binary.MULTIPLY, sizes, 0, sizes, 0, densities, 0, n);
            loops.affine(densities, 0, -0.5f, (float) StrictMath.log(Activation.PEAK), densities, 0, n);
            loops.map(Unary.EXP, densities, 0, densities, 0, n);
            loops.flush(densities, 0, n);
            Arrays.fill(chances, 0);
            for (double coefficient : SERIES) {
                loops.affine(chances, 0, 1, (float) coefficient, chances, 0, n);
                loops.zip(Binary.DIVIDE, chances, 0, divisors, 0, chances, 0, n);
            }
            loops.zip(Binary.MULTIPLY, chances, 0, densities, 0, chances, 0, n);
            // That was the tail. Above 0, the chance is 1 less it.
            loops.affine(chances, 0, -2, 1, sizes, 0, n);
            loops.zip(Binary.GATE, sizes, 0, x, at, sizes, 0, n);
            loops.add(sizes, 0, chances, 0, n);
        }
    }

    private static final class Jni {
        static native void activate(int function, float[] x, float[] y, int from, int to);

        static native void activateBackward(int function, float[] x, float[] dy, float[] dx, int from, int to);
    }
}
