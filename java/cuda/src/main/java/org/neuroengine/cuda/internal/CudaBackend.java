package org.neuroengine.cuda.internal;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cuda.internal.library.Cudnn;
import org.neuroengine.cuda.internal.library.Toolkit;
import org.neuroengine.engine.OutOfDeviceMemoryException;
import org.neuroengine.engine.Precision;
import org.neuroengine.engine.internal.backend.AdamStep;
import org.neuroengine.engine.internal.backend.Assembly;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Broadcast;
import org.neuroengine.engine.internal.backend.DropoutMask;
import org.neuroengine.engine.internal.backend.Fold;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.HostSeries;
import org.neuroengine.engine.internal.backend.Offsets;
import org.neuroengine.engine.internal.backend.Product;
import org.neuroengine.engine.internal.backend.Reduction;
import org.neuroengine.engine.internal.backend.Slab;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Unary;
import org.neuroengine.engine.internal.backend.Update;

/** Each primitive as a launch on the stream that computes. Only {@link #read} waits for the device. */
final class CudaBackend implements Backend {
    private final Gpu gpu;
    private final Kernels kernels;
    private final Blas blas;
    private final Staging staging;
    private final Batches batches;
    private final @Nullable Dnn dnn;
    private final FusedKernels fused;
    private final String description;

    CudaBackend(Gpu gpu, Toolkit toolkit, CudnnChoice choice, Precision precision) {
        this.gpu = gpu;
        kernels = new Kernels(gpu, toolkit.compiler());
        blas = new Blas(gpu, toolkit.newBlas(), precision);
        staging = new Staging(gpu);
        batches = new Batches(gpu, kernels, staging);
        Dnn started = null;
        String layers = choice.summary();
        try {
            Cudnn cudnn = choice.cudnn();
            started = cudnn == null ? null : new Dnn(gpu, kernels, cudnn, precision);
        } catch (IllegalStateException | OutOfDeviceMemoryException e) {
            if (CudnnTrial.defendant().isPresent()) {
                throw e;
            }
            layers = "without cuDNN: " + e.getMessage();
        }
        dnn = started;
        fused = new CudaKernels(gpu, kernels, blas, dnn);
        String rounding = switch (precision) {
            case FLOAT32 -> "";
            case BFLOAT16 -> "; bf16";
            case TENSOR_FLOAT32 -> "; tf32";
        };
        description = "cuda (" + gpu.card.name() + "; CUDA " + toolkit.major() + rounding + "; " + layers + ")";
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
    public Object memoryLock() {
        return gpu;
    }

    @Override
    public @Nullable Storage allocate(int elements) {
        Optional<Storage> block = gpu.call(() -> {
            Storage first = gpu.allocate(elements);
            return Optional.ofNullable(first == null && batches.giveWay() ? gpu.allocate(elements) : first);
        });
        return block.orElse(null);
    }

    @Override
    public void free(Storage storage) {
        withPackedWeights(packed -> packed.forget(storage));
        gpu.free(storage);
    }

    private void withPackedWeights(Consumer<PackedWeights> notice) {
        if (dnn != null) {
            synchronized (gpu) {
                notice.accept(dnn.weights);
            }
        }
    }

    @Override
    public void write(FloatBuffer from, Storage to, int offset) {
        withPackedWeights(packed -> packed.changed(to));
        int size = from.remaining();
        gpu.run(() -> {
            if (size > Tables.SMALL) {
                gpu.commands.flush();
                staging.upload(List.of(HostSeries.of(from, 1)), Memory.at(to, offset), gpu.stream);
            } else if (size > 0) {
                copy(new Slab(1, size, 0, 0, offset, 0), gpu.tables.put(List.of(from)), to);
            }
        });
    }

    @Override
    public void read(Storage from, float[] to) {
        gpu.run(() -> {
            gpu.commands.submit();
            if (to.length > 0) {
                staging.download(from, to);
                gpu.tables.clear();
            }
        });
    }

    @Override
    public void assemble(Assembly batch, Storage y) {
        gpu.run(() -> batches.assemble(batch, y));
    }

    @Override
    public void expect(List<HostSeries> series) {
        gpu.run(() -> batches.expect(series));
    }

    @Override
    public Optional<Runnable> keep(List<HostSeries> series) {
        return gpu.call(() -> batches.keep(series));
    }

    @Override
    public void fill(Storage y, int size, double value) {
        withPackedWeights(packed -> packed.changed(y));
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
        blas.multiply(product, a, b, bias != null, c);
    }

    @Override
    public void copy(Slab slab, Storage from, Storage to) {
        withPackedWeights(packed -> packed.changed(to));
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
        kernels.gather(x, rows, width, y);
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
        adam(step, List.of(new Update(size, gradient, first, second, weights)));
    }

    @Override
    public void adam(AdamStep step, List<Update> tensors) {
        gpu.run(() -> {
            gpu.commands.submit(); // no weight changes by a gradient that failed
            update(tensors, all -> all.adam(step));
        });
    }

    @Override
    public void blend(Storage x, double decay, Storage average, int size) {
        blend(decay, List.of(new Update(size, x, average)));
    }

    @Override
    public void blend(double decay, List<Update> tensors) {
        update(tensors, all -> all.blend(decay));
    }

    @Override
    public Optional<Clipping> clipping() {
        return Optional.of((gradients, maxNorm) -> update(gradients, all -> all.clip(gpu, maxNorm)));
    }

    private void update(List<Update> tensors, Consumer<Updates> change) {
        if (!tensors.isEmpty()) {
            gpu.run(() -> {
                withPackedWeights(PackedWeights::allChanged);
                change.accept(new Updates(kernels, tensors));
            });
        }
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
