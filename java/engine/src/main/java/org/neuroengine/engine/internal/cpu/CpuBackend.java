package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;
import static org.neuroengine.engine.internal.cpu.Workers.GRAIN;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Broadcast;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Slab;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Update;

/** Spreads each primitive over the workers and hands the pieces to the loops. */
public final class CpuBackend implements Backend {
    /** Elements. A run with no tensor as large is too short to earn back the time that moving to huge pages takes. */
    private static final int LARGE_TENSOR = 1 << 20;

    private final int threads;
    private final boolean bfloat16;
    private final String advice;
    private final Loops loops;
    private final Workers workers;
    private final Gemm gemm;
    private final CpuBroadcast broadcast;
    private final CpuReduction reduction;
    private final CpuUpdates updates;
    private final FusedKernels fused;
    private volatile boolean largeRun;

    /** @throws UnsupportedOperationException with the cause, if the kernels that are asked for cannot run here */
    public CpuBackend(int threads, boolean bfloat16) {
        this(threads, LoopChoice.get(), bfloat16);
    }

    private CpuBackend(int threads, LoopChoice choice, boolean bfloat16) {
        if (bfloat16 && !choice.bfloat16Obstacle().isEmpty()) {
            throw new UnsupportedOperationException(choice.bfloat16Obstacle());
        }
        this.bfloat16 = bfloat16;
        this.threads = threads;
        advice = choice.advice();
        loops = choice.loops();
        workers = new Workers(threads);
        gemm = loops instanceof NativeLoops ? new NativeGemm(workers, bfloat16) : new JavaGemm(loops, workers);
        broadcast = new CpuBroadcast(loops, workers);
        reduction = new CpuReduction(loops, workers);
        updates = new CpuUpdates(loops, workers);
        fused = new CpuKernels(loops, workers, gemm, reduction);
    }

    /** The back end as it is without native code. */
    public static CpuBackend vector(int threads) {
        return new CpuBackend(threads, LoopChoice.named("vector"), false);
    }

    /** The back end as it is without native code or the Vector API. */
    public static CpuBackend scalar(int threads) {
        return new CpuBackend(threads, LoopChoice.named("scalar"), false);
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String description() {
        return "cpu (" + loops.description() + (bfloat16 ? ", bf16, " : ", ") + threads
                + (threads == 1 ? " thread" : " threads") + (advice.isEmpty() ? ")" : "; " + advice + ")");
    }

    @Override
    public int bytesPerElement() {
        return Float.BYTES;
    }

    @Override
    public @Nullable Storage allocate(int elements) {
        try {
            float[] values = new float[elements];
            if (largeRun || elements >= LARGE_TENSOR) {
                largeRun = true;
                loops.useHugePages(values);
            }
            return new Floats(values);
        } catch (OutOfMemoryError e) {
            return null;
        }
    }

    @Override
    public void free(Storage storage) {}

    @Override
    public void write(FloatBuffer from, Storage to, int offset) {
        workers.ranges(from.remaining(), GRAIN, (i, end) -> from.get(from.position() + i, of(to), offset + i, end - i));
    }

    @Override
    public void read(Storage from, float[] to) {
        workers.ranges(to.length, GRAIN, (i, end) -> System.arraycopy(of(from), i, to, i, end - i));
    }

    @Override
    public void assemble(Assembly batch, Storage y) {
        new CpuAssembly(loops, workers, batch, of(y)).run();
    }

    @Override
    public void fill(Storage y, int size, double value) {
        workers.ranges(size, GRAIN, (from, to) -> Arrays.fill(of(y), from, to, (float) value));
    }

    @Override
    public void affine(Storage x, double scale, double shift, Storage y, int size) {
        workers.ranges(
                size, GRAIN, (i, end) -> loops.affine(of(x), i, (float) scale, (float) shift, of(y), i, end - i));
    }

    @Override
    public void map(Unary op, Storage x, Storage y, int size) {
        workers.ranges(size, GRAIN, (i, end) -> loops.map(op, of(x), i, of(y), i, end - i));
    }

    @Override
    public void zip(Binary op, Broadcast layout, Storage a, Storage b, Storage y) {
        broadcast.zip(op, layout, of(a), of(b), of(y));
    }

    @Override
    public void reduce(Reduction op, Fold fold, Storage x, Storage y) {
        reduction.reduce(op, fold, of(x), of(y), 0);
    }

    @Override
    public void multiply(Product p, Storage a, Storage b, @Nullable Storage bias, Storage c) {
        gemm.multiply(
                p,
                Matrix.dense(of(a), 0, p.transposeA() ? p.m() : p.k()),
                Matrix.dense(of(b), 0, p.transposeB() ? p.k() : p.n()),
                bias == null ? Gemm.Base.ZERO : Gemm.Base.bias(of(bias), 0),
                Matrix.dense(of(c), 0, p.n()));
    }

    @Override
    public void copy(Slab slab, Storage from, Storage to) {
        workers.rows(slab.rows(), slab.width(), row -> {
            int source = slab.fromOffset() + row * slab.fromStride();
            System.arraycopy(of(from), source, of(to), slab.toOffset() + row * slab.toStride(), slab.width());
        });
    }

    @Override
    public void gather(Storage x, int[] rows, int width, Storage y) {
        workers.rows(rows.length, width, i -> {
            if (rows[i] < 0) {
                Arrays.fill(of(y), i * width, (i + 1) * width, 0);
            } else {
                System.arraycopy(of(x), rows[i] * width, of(y), i * width, width);
            }
        });
    }

    @Override
    public void scatterAdd(Storage x, int[] rows, int width, Storage y) {
        reduction.scatterAdd(of(x), rows, width, of(y));
    }

    @Override
    public void dropout(DropoutMask mask, Storage x, Storage y) {
        int rows = Workers.ceilDiv(GRAIN, mask.width());
        workers.ranges(mask.rowKeys().length, rows, (from, to) -> loops.dropoutRows(mask, from, to, of(x), of(y)));
    }

    @Override
    public void adam(AdamStep step, Storage gradient, Storage first, Storage second, Storage weights, int size) {
        adam(step, List.of(new Update(size, gradient, first, second, weights)));
    }

    @Override
    public void adam(AdamStep step, List<Update> tensors) {
        updates.adam(step, tensors);
    }

    @Override
    public void blend(Storage x, double decay, Storage average, int size) {
        blend(decay, List.of(new Update(size, x, average)));
    }

    @Override
    public void blend(double decay, List<Update> tensors) {
        updates.blend(decay, tensors);
    }

    @Override
    public Optional<Clipping> clipping() {
        return Optional.of(updates::clip);
    }

    @Override
    public Optional<FusedKernels> fused() {
        return Optional.of(fused);
    }

    @Override
    public void close() {
        workers.close();
    }
}
