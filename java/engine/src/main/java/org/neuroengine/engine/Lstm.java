package org.neuroengine.engine;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.FusedKernels.LstmState;
import org.neuroengine.engine.internal.backend.FusedKernels.LstmWeights;
import org.neuroengine.engine.internal.backend.Recurrence;

/**
 * A layer of long short-term memory without peepholes: {@code weight} [directions, inputs + hidden, 4 · hidden] and
 * {@code bias} [directions, 4 · hidden], with the gates in the order input, forget, candidate, output. The weights
 * start Glorot-uniform, the forget gate's bias at 1 and the other biases at 0.
 */
public final class Lstm {
    private final int inputs;
    private final int hidden;
    private final int directions;
    private final Tensor weight;
    private final Tensor bias;

    /** Each [batch, directions · hidden]. */
    public record State(Tensor hidden, Tensor cell) {}

    /** The hidden state at every frame, and the state in which each direction ended. */
    public record Result(Sequences outputs, State last) {}

    public Lstm(Parameters parameters, int inputs, int hidden, Directions directions) {
        this.inputs = inputs;
        this.hidden = hidden;
        this.directions = directions.count();
        weight = parameters.create(
                "weight", Init.glorot(inputs + hidden, 4 * hidden), this.directions, inputs + hidden, 4 * hidden);
        float[] biases = new float[this.directions * 4 * hidden];
        for (int d = 0; d < this.directions; d++) {
            Arrays.fill(biases, (4 * d + 1) * hidden, (4 * d + 2) * hidden, 1);
        }
        bias = parameters.create("bias", new HostTensor(Shape.of(this.directions, 4 * hidden), biases));
    }

    /** Starts from zeros. */
    public Result apply(Sequences x) {
        return run(x, null);
    }

    public Result apply(Sequences x, State initial) {
        Shape shape = Shape.of(x.count(), directions * hidden);
        Rule.require(
                initial.hidden().shape().equals(shape) && initial.cell().shape().equals(shape),
                "lstm: the state must be %s, got %s and %s",
                shape,
                initial.hidden().shape(),
                initial.cell().shape());
        return run(x, initial);
    }

    private Result run(Sequences x, @Nullable State initial) {
        Rule.require(
                x.width() == inputs,
                "lstm: frames must have %d values, got %s",
                inputs,
                x.frames().shape());
        Recurrence layout = new Recurrence(x.lengths(), inputs, hidden, directions);
        return weight.backend()
                .fused()
                .map(kernels -> fused(kernels, layout, x, initial))
                .orElseGet(() -> definition(layout, x, initial));
    }

    private Result definition(Recurrence layout, Sequences x, @Nullable State initial) {
        Tensor zeros = weight.device().full(0, x.count(), directions * hidden);
        List<Tensor> start = initial == null ? List.of(zeros, zeros) : List.of(initial.hidden(), initial.cell());
        Unrolled unrolled = Unrolled.of(layout, start, d -> {
            Tensor w = weight.slice(0, d, d + 1).reshape(inputs + hidden, 4 * hidden);
            Tensor b = bias.slice(0, d, d + 1);
            return (rows, state) -> {
                Tensor gates = Tensor.concat(1, List.of(x.frames().gather(rows), state.get(0)))
                        .matmul(w)
                        .add(b);
                Tensor input = gates.slice(1, 0, hidden).sigmoid();
                Tensor forget = gates.slice(1, hidden, 2 * hidden).sigmoid();
                Tensor candidate = gates.slice(1, 2 * hidden, 3 * hidden).tanh();
                Tensor output = gates.slice(1, 3 * hidden, 4 * hidden).sigmoid();
                Tensor cell = forget.multiply(state.get(1)).add(input.multiply(candidate));
                return List.of(output.multiply(cell.tanh()), cell);
            };
        });
        return new Result(
                x.map(frames -> unrolled.outputs()),
                new State(unrolled.last().get(0), unrolled.last().get(1)));
    }

    private Result fused(FusedKernels kernels, Recurrence layout, Sequences sequences, @Nullable State initial) {
        Device device = weight.device();
        Tensor x = sequences.frames();
        List<Tensor> sources =
                initial == null ? List.of(x, weight, bias) : List.of(x, weight, bias, initial.hidden(), initial.cell());
        Tensor y = device.empty(Shape.of(layout.rows(), directions * hidden));
        Tensor h = device.empty(Shape.of(layout.batch(), directions * hidden));
        Tensor c = h.like();
        FusedKernels.LstmBackward backward = device.withWorkspace(
                sources,
                workspace -> kernels.lstm(
                        layout,
                        y.beside(x),
                        new LstmWeights(weight.storage(), bias.storage()),
                        initial == null ? null : new LstmState(y.beside(initial.hidden()), y.beside(initial.cell())),
                        y.storage(),
                        new LstmState(h.storage(), c.storage()),
                        workspace));
        device.record(
                sources,
                List.of(y, h, c),
                flow -> flow.fill(slots -> backward.run(
                        flow.of(y).storage(),
                        new LstmState(flow.of(h).storage(), flow.of(c).storage()),
                        slots.ifWanted(x),
                        flow.wants(weight) || flow.wants(bias)
                                ? new LstmWeights(slots.of(weight), slots.of(bias))
                                : null,
                        initial == null ? null : new LstmState(slots.of(initial.hidden()), slots.of(initial.cell())))));
        return new Result(sequences.map(frames -> y), new State(h, c));
    }
}
