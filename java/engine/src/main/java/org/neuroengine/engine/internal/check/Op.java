package org.neuroengine.engine.internal.check;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Tensor;

/**
 * A row of the op table.
 *
 * @param name the class and method that it covers
 * @param samples calls whose values and gradients are checked
 * @param refusals calls that must fail with a clear message
 */
public record Op(String name, List<Sample> samples, List<Refusal> refusals) {
    /** Creates its inputs as parameters, and returns the call on them. */
    @FunctionalInterface
    public interface Sample {
        Supplier<List<Tensor>> build(Parameters inputs);
    }

    /** A bad call, and words that its message must hold. */
    public record Refusal(String words, Sample call) {}

    static Op of(String name, Stream<Sample> samples) {
        return new Op(name, samples.toList(), List.of());
    }

    Op refuses(String words, Sample call) {
        return new Op(
                name,
                samples,
                Stream.concat(refusals.stream(), Stream.of(new Refusal(words, call)))
                        .toList());
    }

    @Override
    public String toString() {
        return name;
    }
}
