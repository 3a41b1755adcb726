package org.neuroengine.engine;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.neuroengine.engine.internal.backend.Affine;
import org.neuroengine.engine.internal.backend.FusedKernels;
import org.neuroengine.engine.internal.backend.Recurrence;

/**
 * A recurrent layer over ragged sequences: {@code weight} [directions, inputs + hidden, gates · hidden] and
 * {@code bias} [directions, 4 · hidden].
 *
 * <p>An LSTM has no peepholes, and its gates are in the order input, forget, candidate, output. Its weights start
 * Glorot-uniform, the forget gate's bias at 1 and the other biases at 0.
 *
 * <p>A GRU is PyTorch's, and starts as there. Its bias is in the order candidate from the input, reset, update,
 * candidate from the state. The input's rows of the weight feed the first three of those, and the state's rows the
 * last three.
 */
public final class Recurrent {
    private final Cell cell;
    private final int inputs;
    private final int hidden;
    private final int directions;
    private final Tensor weight;
    private final Tensor bias;

    /** The hidden state, and for an LSTM the cell after it. Each is [batch, directions · hidden]. */
    public record State(List<Tensor> parts) {
        public State {
            parts = List.copyOf(parts);
        }

        public Tensor hidden() {
            return parts.get(0);
        }

        /** Applies a function to each part. */
        public State map(UnaryOperator<Tensor> change) {
            return new State(parts.stream().map(change).toList());
        }
    }

    /** The hidden state at every frame, and the state in which each direction ended. */
    public record Result(Sequences outputs, State last) {}

    public Recurrent(Parameters parameters, Cell cell, int inputs, int hidden, Directions directions) {
        this.cell = cell;
        this.inputs = inputs;
        this.hidden = hidden;
        this.directions = directions.count();
        if (cell == Cell.GRU) {
            Init init = Init.uniform(1 / Math.sqrt(hidden));
            weight = parameters.create("weight", init, this.directions, inputs + hidden, 3 * hidden);
            bias = parameters.create("bias", init, this.directions, 4 * hidden);
            return;
        }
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
        return apply(x, new State(List.of()));
    }

    /** A state with no parts stands for zeros. */
    public Result apply(Sequences x, State initial) {
        Recurrence layout = new Recurrence(cell == Cell.LSTM, x.lengths(), inputs, hidden, directions);
        Shape shape = Shape.of(x.count(), directions * hidden);
        List<Shape> given = initial.parts().stream().map(Tensor::shape).toList();
        Rule.require(
                x.width() == inputs,
                "recurrent: frames must have %d values, got %s",
                inputs,
                x.frames().shape());
        Rule.require(
                given.isEmpty() || given.equals(Collections.nCopies(layout.stateParts(), shape)),
                "recurrent: the state must be %d of %s, got %s",
                layout.stateParts(),
                shape,
                given);
        return weight.backend()
                .fused()
                .map(kernels -> fused(kernels, layout, x, initial.parts()))
                .orElseGet(() -> definition(layout, x, initial.parts()));
    }

    private Result definition(Recurrence layout, Sequences x, List<Tensor> initial) {
        Tensor zeros = weight.device().full(0, x.count(), directions * hidden);
        List<Tensor> start = initial.isEmpty() ? Collections.nCopies(layout.stateParts(), zeros) : initial;
        Unrolled unrolled = Unrolled.of(layout, start, d -> {
            Tensor w = weight.slice(0, d, d + 1).reshape(inputs + hidden, layout.gateWidth());
            Tensor b = bias.slice(0, d, d + 1);
            return (rows, state) -> {
                Tensor fromInput = x.frames().gather(rows).matmul(w.slice(0, 0, inputs));
                Tensor fromState = state.get(0).matmul(w.slice(0, inputs, inputs + hidden));
                return cell == Cell.LSTM
                        ? lstm(fromInput.add(fromState).add(b), state.get(1))
                        : gru(fromInput, fromState, b, state.get(0));
            };
        });
        return new Result(x.map(frames -> unrolled.outputs()), new State(unrolled.last()));
    }

    private List<Tensor> lstm(Tensor gates, Tensor previous) {
        Tensor input = gate(gates, 0).sigmoid();
        Tensor forget = gate(gates, 1).sigmoid();
        Tensor next =
                forget.multiply(previous).add(input.multiply(gate(gates, 2).tanh()));
        return List.of(gate(gates, 3).sigmoid().multiply(next.tanh()), next);
    }

    private List<Tensor> gru(Tensor fromInput, Tensor fromState, Tensor b, Tensor previous) {
        Tensor reset =
                gate(fromInput, 1).add(gate(fromState, 0)).add(gate(b, 1)).sigmoid();
        Tensor update =
                gate(fromInput, 2).add(gate(fromState, 1)).add(gate(b, 2)).sigmoid();
        Tensor recalled = reset.multiply(gate(fromState, 2).add(gate(b, 3)));
        Tensor candidate = gate(fromInput, 0).add(gate(b, 0)).add(recalled).tanh();
        return List.of(candidate.add(update.multiply(previous.subtract(candidate))));
    }

    private Tensor gate(Tensor gates, int index) {
        return gates.slice(1, index * hidden, (index + 1) * hidden);
    }

    private Result fused(FusedKernels kernels, Recurrence layout, Sequences sequences, List<Tensor> initial) {
        Device device = weight.device();
        Tensor x = sequences.frames();
        List<Tensor> sources =
                Stream.concat(Stream.of(x, weight, bias), initial.stream()).toList();
        Tensor y = device.empty(Shape.of(layout.rows(), directions * hidden));
        List<Tensor> last = Stream.generate(() -> device.empty(Shape.of(layout.batch(), directions * hidden)))
                .limit(layout.stateParts())
                .toList();
        FusedKernels.RecurrentBackward backward = device.withWorkspace(
                sources,
                workspace -> kernels.recur(
                        layout,
                        y.beside(x),
                        new Affine(weight.storage(), bias.storage()),
                        initial.stream().map(y::beside).toList(),
                        y.storage(),
                        last.stream().map(Tensor::storage).toList(),
                        workspace));
        device.record(
                sources,
                Stream.concat(Stream.of(y), last.stream()).toList(),
                flow -> flow.fill(slots -> backward.run(
                        flow.of(y).storage(),
                        last.stream().map(part -> flow.of(part).storage()).toList(),
                        slots.ifWanted(x),
                        flow.wants(weight) || flow.wants(bias) ? new Affine(flow.sum(weight), flow.sum(bias)) : null,
                        initial.stream().map(slots::of).toList())));
        return new Result(sequences.map(frames -> y), new State(last));
    }
}
