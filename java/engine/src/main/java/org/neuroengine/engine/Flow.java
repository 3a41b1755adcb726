package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.internal.backend.Storage;

/** What an op's backward pass sees: the gradients of its outputs, and a place for those of its inputs. */
record Flow(Step step, Gradients gradients) {
    /** Zeros for an output that the loss does not use. */
    Tensor of(Tensor output) {
        return gradients.has(output) ? gradients.of(output) : output.device().full(0, output.shape());
    }

    boolean wants(Tensor input) {
        return step.tracks(input);
    }

    void give(Tensor input, Supplier<Tensor> gradient) {
        if (wants(input)) {
            gradients.add(input, gradient.get());
        }
    }

    /** The input's gradient so far, for a kernel to add to. */
    Storage sum(Tensor input) {
        return wants(input)
                ? gradients.writable(input)
                : input.device().full(0, input.shape()).storage();
    }

    /** Runs a kernel that fills the gradients of several inputs at once; {@code slots} says where each goes. */
    void fill(Consumer<Slots> kernel) {
        Slots slots = new Slots(this, new ArrayList<>());
        kernel.accept(slots);
        slots.taken().forEach(slot -> give(slot.getKey(), slot::getValue));
    }

    /** Storage for gradients that a fused kernel writes. */
    record Slots(Flow flow, List<Map.Entry<Tensor, Tensor>> taken) {
        Storage of(Tensor input) {
            Tensor gradient = input.like();
            taken.add(Map.entry(input, gradient));
            return gradient.storage();
        }

        @Nullable
        Storage ifWanted(Tensor input) {
            return flow.wants(input) ? of(input) : null;
        }
    }
}
