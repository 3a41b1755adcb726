package org.neuroengine.engine;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Activation;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.Storage;

/**
 * A dense, row-major array on a device. Ops never change their inputs, and their results belong to the current
 * {@link Scope}. Arithmetic broadcasts as in NumPy, and negative axes count from the end.
 */
public final class Tensor {
    private final Device device;
    private final Shape shape;
    private Pool.@Nullable Block block;
    /** An unfrozen parameter, which every step follows. */
    boolean trainable;

    /** False for a running statistic, which unfreezing leaves alone. */
    boolean learned = true;

    Tensor(Device device, Shape shape, Pool.Block block) {
        this.device = device;
        this.shape = shape;
        this.block = block;
    }

    public Device device() {
        return device;
    }

    public Shape shape() {
        return shape;
    }

    public int size(int axis) {
        return shape.size(axis);
    }

    /** Copies the values to the host. */
    public float[] toFloats() {
        float[] values = new float[shape.elements()];
        device.backend.read(storage(), values);
        return values;
    }

    public double[] toDoubles() {
        double[] values = new double[shape.elements()];
        device.backend.readDoubles(storage(), values);
        return values;
    }

    /** The only value. */
    public double item() {
        Rule.require(shape.elements() == 1, "item: the tensor must hold one value, got %s", shape);
        return toDoubles()[0];
    }

    public Tensor add(Tensor other) {
        return Arithmetic.add(this, other);
    }

    public Tensor add(double shift) {
        return Elementwise.affine(this, 1, shift);
    }

    public Tensor subtract(Tensor other) {
        return Arithmetic.subtract(this, other);
    }

    public Tensor multiply(Tensor other) {
        return Arithmetic.multiply(this, other);
    }

    public Tensor multiply(double scale) {
        return Elementwise.affine(this, scale, 0);
    }

    public Tensor divide(Tensor other) {
        return Arithmetic.divide(this, other);
    }

    public Tensor square() {
        return multiply(this);
    }

    public Tensor sqrt() {
        return Elementwise.sqrt(this);
    }

    public Tensor exp() {
        return Elementwise.exp(this);
    }

    public Tensor log() {
        return Elementwise.log(this);
    }

    public Tensor tanh() {
        return Elementwise.tanh(this);
    }

    public Tensor sigmoid() {
        return Elementwise.sigmoid(this);
    }

    public Tensor relu() {
        return Elementwise.relu(this);
    }

    /** Multiplies the negative values by {@code slope}. */
    public Tensor leakyRelu(double slope) {
        return slope == 0 ? relu() : relu().multiply(1 - slope).add(multiply(slope));
    }

    /** x where it is positive, else exp(x) - 1. */
    public Tensor elu() {
        Tensor positive = relu();
        return positive.add(subtract(positive).exp()).add(-1);
    }

    /** x times the chance that a normal number is below x. */
    public Tensor gelu() {
        return Activations.apply(Activation.GELU, this);
    }

    /** x / (1 + |x|). */
    public Tensor softsign() {
        return Activations.apply(Activation.SOFTSIGN, this);
    }

    public Tensor abs() {
        return Elementwise.abs(this);
    }

    /** The sum of all values, as a scalar. */
    public Tensor sum() {
        return reshape(shape.elements()).sum(0);
    }

    /** Sums an axis away. */
    public Tensor sum(int axis) {
        return Reductions.sum(this, shape.axis("sum", axis));
    }

    public Tensor mean() {
        return sum().multiply(1.0 / shape.elements());
    }

    public Tensor mean(int axis) {
        return sum(axis).multiply(1.0 / size(axis));
    }

    /**
     * [..., k] times [k, n] gives [..., n]. With 512 or more rows, k and n, the CPU may use Strassen's algorithm, whose
     * rounding error follows the largest values of the whole operands. Keep their rows and columns on similar scales.
     */
    public Tensor matmul(Tensor matrix) {
        return MatrixProduct.apply(this, matrix, null);
    }

    /** The same plus {@code bias} [n] on every row, in one pass. */
    public Tensor matmul(Tensor matrix, Tensor bias) {
        Rule.require(
                bias.shape.equals(Shape.of(matrix.size(-1))),
                "matmul: the bias must be a row of %s, got %s",
                matrix.shape,
                bias.shape);
        return MatrixProduct.apply(this, matrix, bias);
    }

    /** Along the last axis. */
    public Tensor logSoftmax() {
        return Softmax.logSoftmax(this);
    }

    /** Of logits [rows, classes]: minus the log-probability of each row's label, in nats, as [rows]. */
    public Tensor crossEntropy(int[] labels) {
        return Softmax.crossEntropy(this, labels.clone());
    }

    /** The same values in another shape, without a copy. */
    public Tensor reshape(int... sizes) {
        return Layout.reshape(this, Shape.of(sizes));
    }

    /** Swaps two axes. */
    public Tensor transpose(int first, int second) {
        return Layout.transpose(this, shape.axis("transpose", first), shape.axis("transpose", second));
    }

    /** Positions [from, to) of an axis. */
    public Tensor slice(int axis, int from, int to) {
        return Layout.slice(this, shape.axis("slice", axis), from, to);
    }

    /** Joins tensors along an axis. */
    public static Tensor concat(int axis, List<Tensor> parts) {
        return Layout.concat(axis, List.copyOf(parts));
    }

    /** Picks positions of the first axis, in any order and any number of times. A row of -1 gives zeros. */
    public Tensor gather(int... rows) {
        return Layout.gather(this, rows.clone());
    }

    /** The same values as a constant: no gradient passes through. */
    public Tensor detach() {
        return device.current().view(this, shape);
    }

    @Override
    public String toString() {
        return "tensor " + shape;
    }

    Pool.Block block() {
        device.checkOpen();
        if (block == null) {
            throw new IllegalStateException(this + " was used after its scope or its parameters closed");
        }
        return block;
    }

    Storage storage() {
        return block().storage;
    }

    /** The storage of an op's other operand, which must be on this tensor's device. */
    Storage beside(Tensor other) {
        Rule.require(other.device == device, "the tensors are on different devices: %s and %s", device, other.device);
        return other.storage();
    }

    Backend backend() {
        return device.backend;
    }

    /** Garbage of the same shape. */
    Tensor like() {
        return device.empty(shape);
    }

    void release() {
        if (block != null) {
            block.release();
            block = null;
        }
    }

    /** Records that this tensor was computed from x, and how its gradient becomes that of x. */
    Tensor from(Tensor x, UnaryOperator<Tensor> backward) {
        device.record(List.of(x), List.of(this), flow -> flow.give(x, () -> backward.apply(flow.of(this))));
        return this;
    }
}
