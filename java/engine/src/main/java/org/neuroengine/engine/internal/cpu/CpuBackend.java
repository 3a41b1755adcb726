package org.neuroengine.engine.internal.cpu;

import static org.neuroengine.engine.internal.cpu.Floats.of;
import static org.neuroengine.engine.internal.cpu.Workers.GRAIN;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.backend.AdamStep;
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

/** Spreads each primitive over the workers and hands the pieces to the loops. */
public final class CpuBackend implements Backend {
    private final int threads;
    private final boolean bfloat16;
    private final Loops loops;
    private final Workers workers;
    private final Gemm gemm;
    private final CpuBroadcast broadcast;
    private final CpuReduction reduction;
    private final FusedKernels fused;

    public CpuBackend(int threads, Precision precision) {
        this(threads, LoopChoice.BEST, precision == Precision.BFLOAT16);
    }

    private CpuBackend(int threads, Loops loops, boolean bfloat16) {
        if (bfloat16 && !Bfloat16.obstacle().isEmpty()) {
            throw new DeviceUnavailableException(Bfloat16.obstacle());
        }
        if (bfloat16 && 2 * loops.lanes() != Bfloat16.PANEL_WIDTH) {
            throw new DeviceUnavailableException("it needs the Vector API with 512-bit vectors");
        }
        this.bfloat16 = bfloat16;
        this.threads = threads;
        this.loops = loops;
        workers = new Workers(threads);
        gemm = new Gemm(loops, workers, bfloat16);
        broadcast = new CpuBroadcast(loops, workers);
        reduction = new CpuReduction(loops, workers);
        fused = new CpuKernels(loops, workers, gemm, reduction);
    }

    /** The back end as it is without the Vector API. */
    public static CpuBackend scalar(int threads) {
        return new CpuBackend(threads, new Loops(), false);
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String description() {
        return "cpu (" + loops.description() + (bfloat16 ? ", bf16, " : ", ") + threads
                + (threads == 1 ? " thread)" : " threads)");
    }

    @Override
    public int bytesPerElement() {
        return Float.BYTES;
    }

    @Override
    public @Nullable Storage allocate(int elements) {
        try {
            return new Floats(new float[elements]);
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
        System.arraycopy(of(from), 0, to, 0, to.length);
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
        workers.rows(mask.rowKeys().length, mask.width(), row -> loops.dropout(mask, row, 0, of(x), of(y)));
    }

    @Override
    public void adam(AdamStep step, Storage gradient, Storage first, Storage second, Storage weights, int size) {
        workers.ranges(
                size,
                GRAIN,
                (from, to) -> loops.adam(step, of(gradient), of(first), of(second), of(weights), from, to));
    }

    @Override
    public void blend(Storage x, double decay, Storage average, int size) {
        workers.ranges(size, GRAIN, (from, to) -> loops.blend(of(x), (float) (1 - decay), of(average), from, to));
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
