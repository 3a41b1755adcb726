package org.neuroengine.engine.internal.backend;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Memory and the primitive kernels of one kind of hardware.
 *
 * <p>Tensors are dense and row-major. Arguments are checked before they get here. A storage may be longer than the
 * tensor in it and holds garbage when fresh, so every kernel writes all of its output. The same call always gives the
 * same bits. Many threads may call one back end.
 */
public interface Backend extends AutoCloseable {
    /** The name that {@code --device} takes. */
    String name();

    /** The hardware and the kernels in use, for people. */
    String description();

    int bytesPerElement();

    /**
     * What the pool locks. A back end whose kernels take a workspace while they hold a lock must give that lock, or two
     * threads could each wait for the other's.
     */
    default Object memoryLock() {
        return new Object();
    }

    /** Returns null when memory is exhausted. */
    @Nullable
    Storage allocate(int elements);

    void free(Storage storage);

    /** Copies the remaining values of {@code from}, leaving its position alone. */
    void write(FloatBuffer from, Storage to, int offset);

    void read(Storage from, float[] to);

    /** Writes the series end to end, with their noise. */
    default void assemble(Assembly batch, Storage y) {
        int offset = 0;
        for (int i = 0; i < batch.series().size(); i++) {
            FloatBuffer values = batch.values(i);
            write(values, y, offset);
            offset += values.remaining();
        }
    }

    /** A back end with memory of its own may start to copy series that {@link #assemble} will be asked for. */
    default void expect(List<HostSeries> series) {}

    /** A back end with memory of its own may keep series there for {@link #assemble}. Running the result frees them. */
    default Optional<Runnable> keep(List<HostSeries> series) {
        return Optional.empty();
    }

    default void writeDoubles(double[] from, Storage to) {
        float[] rounded = new float[from.length];
        for (int i = 0; i < rounded.length; i++) {
            rounded[i] = (float) from[i];
        }
        write(FloatBuffer.wrap(rounded), to, 0);
    }

    default void readDoubles(Storage from, double[] to) {
        float[] values = new float[to.length];
        read(from, values);
        Arrays.setAll(to, i -> values[i]);
    }

    void fill(Storage y, int size, double value);

    /** y = scale · x + shift. */
    void affine(Storage x, double scale, double shift, Storage y, int size);

    void map(Unary op, Storage x, Storage y, int size);

    void zip(Binary op, Broadcast layout, Storage a, Storage b, Storage y);

    /** Reduces x [outer, size, inner] to y [outer, inner]. */
    void reduce(Reduction op, Fold fold, Storage x, Storage y);

    /** c = a · b, plus {@code bias} [n] on every row if there is one. */
    void multiply(Product product, Storage a, Storage b, @Nullable Storage bias, Storage c);

    void copy(Slab slab, Storage from, Storage to);

    /** Row i of y is row {@code rows[i]} of x, or zeros where that is -1. */
    void gather(Storage x, int[] rows, int width, Storage y);

    /** Adds row i of x to row {@code rows[i]} of y in order of i, skipping -1. */
    void scatterAdd(Storage x, int[] rows, int width, Storage y);

    void dropout(DropoutMask mask, Storage x, Storage y);

    /** Updates the weights and both moments in place. */
    void adam(AdamStep step, Storage gradient, Storage first, Storage second, Storage weights, int size);

    /** The same for each of a model's tensors, with its four storages in that order. */
    default void adam(AdamStep step, List<Update> tensors) {
        for (Update tensor : tensors) {
            adam(step, tensor.get(0), tensor.get(1), tensor.get(2), tensor.get(3), tensor.size());
        }
    }

    /** average += (1 - decay) · (x - average). */
    void blend(Storage x, double decay, Storage average, int size);

    /** The same for each of a model's tensors, with x and the average in that order. */
    default void blend(double decay, List<Update> tensors) {
        for (Update tensor : tensors) {
            blend(tensor.get(0), decay, tensor.get(1), tensor.size());
        }
    }

    /** Without this kernel, clipping runs as its definition from the primitives above. */
    default Optional<Clipping> clipping() {
        return Optional.empty();
    }

    /** Divides gradients in place by the larger of 1 and their joint Euclidean norm over {@code maxNorm}. */
    @FunctionalInterface
    interface Clipping {
        void run(List<Update> gradients, double maxNorm);
    }

    /** The hand-fused kernels. Without them, each fused op runs as its definition from the primitives above. */
    Optional<FusedKernels> fused();

    @Override
    void close();
}
