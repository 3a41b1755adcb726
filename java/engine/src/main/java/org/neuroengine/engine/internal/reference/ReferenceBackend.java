package org.neuroengine.engine.internal.reference;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

/** Every primitive as the plainest loop that computes it, in float64. It fuses nothing. */
public final class ReferenceBackend implements Backend {
    private record Doubles(double[] values) implements Storage {}

    private static double[] of(Storage storage) {
        return ((Doubles) storage).values();
    }

    @Override
    public String name() {
        return "reference";
    }

    @Override
    public String description() {
        return "reference (float64)";
    }

    @Override
    public int bytesPerElement() {
        return Double.BYTES;
    }

    @Override
    public Storage allocate(int elements) {
        double[] values = new double[elements];
        Arrays.fill(values, Double.NaN); // so that reading what was never written shows
        return new Doubles(values);
    }

    @Override
    public void free(Storage storage) {}

    @Override
    public void write(FloatBuffer from, Storage to, int offset) {
        for (int i = 0; i < from.remaining(); i++) {
            of(to)[offset + i] = from.get(from.position() + i);
        }
    }

    @Override
    public void read(Storage from, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = (float) of(from)[i];
        }
    }

    @Override
    public void writeDoubles(double[] from, Storage to) {
        System.arraycopy(from, 0, of(to), 0, from.length);
    }

    @Override
    public void readDoubles(Storage from, double[] to) {
        System.arraycopy(of(from), 0, to, 0, to.length);
    }

    @Override
    public void fill(Storage y, int size, double value) {
        Arrays.fill(of(y), 0, size, value);
    }

    @Override
    public void affine(Storage x, double scale, double shift, Storage y, int size) {
        for (int i = 0; i < size; i++) {
            of(y)[i] = scale * of(x)[i] + shift;
        }
    }

    @Override
    public void map(Unary op, Storage x, Storage y, int size) {
        for (int i = 0; i < size; i++) {
            of(y)[i] = op.apply(of(x)[i]);
        }
    }

    @Override
    public void zip(Binary op, Broadcast layout, Storage a, Storage b, Storage y) {
        for (int i = 0, size = layout.size(); i < size; i++) {
            of(y)[i] = op.apply(of(a)[layout.offset(i, layout.stridesA())], of(b)[layout.offset(i, layout.stridesB())]);
        }
    }

    @Override
    public void reduce(Reduction op, Fold fold, Storage x, Storage y) {
        for (int outer = 0; outer < fold.outer(); outer++) {
            for (int inner = 0; inner < fold.inner(); inner++) {
                double result = op == Reduction.SUM ? 0 : Double.NEGATIVE_INFINITY;
                for (int i = 0; i < fold.size(); i++) {
                    double value = of(x)[(outer * fold.size() + i) * fold.inner() + inner];
                    result = op == Reduction.SUM ? result + value : Math.max(result, value);
                }
                of(y)[outer * fold.inner() + inner] = result;
            }
        }
    }

    @Override
    public void multiply(Product p, Storage a, Storage b, @Nullable Storage bias, Storage c) {
        for (int i = 0; i < p.m(); i++) {
            for (int j = 0; j < p.n(); j++) {
                double sum = bias == null ? 0 : of(bias)[j];
                for (int k = 0; k < p.k(); k++) {
                    sum += of(a)[p.transposeA() ? k * p.m() + i : i * p.k() + k]
                            * of(b)[p.transposeB() ? j * p.k() + k : k * p.n() + j];
                }
                of(c)[i * p.n() + j] = sum;
            }
        }
    }

    @Override
    public void copy(Slab slab, Storage from, Storage to) {
        for (int row = 0; row < slab.rows(); row++) {
            int source = slab.fromOffset() + row * slab.fromStride();
            System.arraycopy(of(from), source, of(to), slab.toOffset() + row * slab.toStride(), slab.width());
        }
    }

    @Override
    public void gather(Storage x, int[] rows, int width, Storage y) {
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < width; j++) {
                of(y)[i * width + j] = rows[i] < 0 ? 0 : of(x)[rows[i] * width + j];
            }
        }
    }

    @Override
    public void scatterAdd(Storage x, int[] rows, int width, Storage y) {
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < width && rows[i] >= 0; j++) {
                of(y)[rows[i] * width + j] += of(x)[i * width + j];
            }
        }
    }

    @Override
    public void dropout(DropoutMask mask, Storage x, Storage y) {
        for (int i = 0; i < mask.rowKeys().length * mask.width(); i++) {
            boolean kept = DropoutMask.draw(mask.rowKeys()[i / mask.width()], i % mask.width()) >= mask.threshold();
            of(y)[i] = kept ? of(x)[i] * mask.scale() : 0;
        }
    }

    @Override
    public void adam(AdamStep step, Storage gradient, Storage first, Storage second, Storage weights, int size) {
        for (int i = 0; i < size; i++) {
            double g = of(gradient)[i];
            of(first)[i] = step.beta1() * of(first)[i] + (1 - step.beta1()) * g;
            of(second)[i] = step.beta2() * of(second)[i] + (1 - step.beta2()) * g * g;
            of(weights)[i] *= step.shrink();
            of(weights)[i] -=
                    step.stepSize() * of(first)[i] / (Math.sqrt(of(second)[i]) * step.rootScale() + step.epsilon());
        }
    }

    @Override
    public void blend(Storage x, double decay, Storage average, int size) {
        for (int i = 0; i < size; i++) {
            of(average)[i] += (1 - decay) * (of(x)[i] - of(average)[i]);
        }
    }

    @Override
    public Optional<FusedKernels> fused() {
        return Optional.empty();
    }

    @Override
    public void close() {}
}
