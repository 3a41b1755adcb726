package org.neuroengine.cuda.internal;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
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
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Slab;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;

/** Each primitive as a launch on the one stream. Only {@link #read} waits for the device. */
final class CudaBackend implements Backend {
    private final Gpu gpu;
    private final Kernels kernels;
    private final Blas blas;
    private final FusedKernels fused;
    private final String description;

    CudaBackend(Gpu gpu, Precision precision) {
        if (precision == Precision.BFLOAT16 && gpu.capability() < 80) {
            throw new DeviceUnavailableException("bfloat16 needs a GPU of compute capability 8.0 or later");
        }
        this.gpu = gpu;
        kernels = new Kernels(gpu);
        blas = CudaProvider.loading("cuBLAS 12 (libcublas.so.12)", () -> new Blas(gpu, precision));
        Dnn dnn = precision == Precision.FLOAT32 ? Dnn.openIfPresent(gpu) : null;
        fused = new CudaKernels(gpu, kernels, blas, dnn);
        description = "cuda (" + gpu.name() + (precision == Precision.BFLOAT16 ? "; bf16" : "")
                + (dnn == null ? "; without cuDNN)" : "; with cuDNN)");
    }

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public int bytesPerElement() {
        return Float.BYTES;
    }

    @Override
    public @Nullable Storage allocate(int elements) {
        return gpu.call(() -> Optional.ofNullable(gpu.allocate(elements))).orElse(null);
    }

    @Override
    public void free(Storage storage) {
        gpu.free(storage);
    }

    @Override
    public void write(FloatBuffer from, Storage to, int offset) {
        gpu.run(() -> gpu.write(from, Memory.at(to, offset)));
    }

    @Override
    public void read(Storage from, float[] to) {
        gpu.run(() -> gpu.read(from, to));
    }

    @Override
    public void fill(Storage y, int size, double value) {
        kernels.fill(y, size, (float) value);
    }

    @Override
    public void affine(Storage x, double scale, double shift, Storage y, int size) {
        kernels.overElements("affine", size, x, (float) scale, (float) shift, y, size);
    }

    @Override
    public void map(Unary op, Storage x, Storage y, int size) {
        kernels.overElements("unary", size, op.ordinal(), x, y, size);
    }

    @Override
    public void zip(Binary op, Broadcast layout, Storage a, Storage b, Storage y) {
        int size = layout.size();
        int rank = layout.sizes().length;
        if (rank == 1) {
            kernels.overElements(
                    "binary", size, op.ordinal(), a, layout.stridesA()[0], b, layout.stridesB()[0], y, size);
        } else {
            int[] axes = IntStream.range(0, rank)
                    .flatMap(i -> IntStream.of(layout.sizes()[i], layout.stridesA()[i], layout.stridesB()[i]))
                    .toArray();
            kernels.overElements("binary_broadcast", size, op.ordinal(), a, b, y, size, axes, rank);
        }
    }

    @Override
    public void reduce(Reduction op, Fold fold, Storage x, Storage y) {
        kernels.reduce(op, fold, x, y);
    }

    @Override
    public void multiply(Product product, Storage a, Storage b, @Nullable Storage bias, Storage c) {
        if (bias != null) {
            copy(new Slab(product.m(), product.n(), 0, 0, 0, product.n()), bias, c);
        }
        gpu.run(() -> blas.multiply(product, a, b, bias != null, c));
    }

    @Override
    public void copy(Slab slab, Storage from, Storage to) {
        kernels.overElements(
                "copy",
                (long) slab.rows() * slab.width(),
                slab.rows(),
                slab.width(),
                Memory.at(from, slab.fromOffset()),
                slab.fromStride(),
                Memory.at(to, slab.toOffset()),
                slab.toStride());
    }

    @Override
    public void gather(Storage x, int[] rows, int width, Storage y) {
        kernels.gather(x, rows, rows.length, width, y);
    }

    @Override
    public void scatterAdd(Storage x, int[] rows, int width, Storage y) {
        int count = Arrays.stream(rows).max().orElseThrow() + 1;
        if (count > 0) {
            Offsets.Groups groups = Offsets.group(rows, count);
            kernels.overElements(
                    "scatter_add", (long) count * width, x, groups.starts(), groups.members(), y, count, width);
        }
    }

    @Override
    public void dropout(DropoutMask mask, Storage x, Storage y) {
        int rows = mask.rowKeys().length;
        kernels.overElements(
                "dropout",
                (long) rows * mask.width(),
                x,
                y,
                mask.rowKeys(),
                rows,
                mask.width(),
                mask.threshold(),
                (float) mask.scale());
    }

    @Override
    public void adam(AdamStep step, Storage gradient, Storage first, Storage second, Storage weights, int size) {
        kernels.overElements(
                "adam",
                size,
                gradient,
                first,
                second,
                weights,
                size,
                (float) (1 - step.beta1()),
                (float) (1 - step.beta2()),
                (float) step.stepSize(),
                (float) step.rootScale(),
                (float) step.epsilon(),
                (float) step.shrink());
    }

    @Override
    public void blend(Storage x, double decay, Storage average, int size) {
        kernels.overElements("blend", size, x, (float) (1 - decay), average, size);
    }

    @Override
    public Optional<FusedKernels> fused() {
        return Optional.of(fused);
    }

    @Override
    public void close() {
        gpu.close();
    }
}
