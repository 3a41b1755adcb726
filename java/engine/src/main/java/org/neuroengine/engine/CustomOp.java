package org.neuroengine.engine;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An op with a backward pass of its own. Most new ops need none: any composition of tensor ops has a gradient. Write
 * one where that gradient is slow or unstable, or where the values come from other code. {@link GradientCheck} tests it.
 */
public interface CustomOp {
    /** Computes the output. Nothing in here is recorded. */
    Tensor forward(List<Tensor> inputs);

    /** The gradient of each input, in their order, from that of the output. */
    List<Tensor> backward(List<Tensor> inputs, Tensor output, Tensor gradient);

    /** Runs the op, and records it if the current scope is a step. */
    default Tensor apply(Tensor first, Tensor... others) {
        List<Tensor> inputs = Stream.concat(Stream.of(first), Stream.of(others)).toList();
        Tensor output;
        try (Scope unrecorded = first.device().scope()) {
            output = unrecorded.keep(forward(inputs));
        }
        first.device().record(inputs, List.of(output), flow -> {
            List<Tensor> gradients = backward(inputs, output, flow.of(output));
            List<Shape> wanted = inputs.stream().map(Tensor::shape).toList();
            List<Shape> given = gradients.stream().map(Tensor::shape).toList();
            Rule.require(given.equals(wanted), "custom op: the gradients must be %s, got %s", wanted, given);
            IntStream.range(0, inputs.size()).forEach(i -> flow.give(inputs.get(i), () -> gradients.get(i)));
        });
        return output;
    }
}
