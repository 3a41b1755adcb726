package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A scope that records the ops on parameters and watched tensors, to differentiate one loss. */
public final class Step extends Scope {
    private final List<Node> tape = new ArrayList<>();
    private final Set<Tensor> tracked = new HashSet<>();
    private boolean spent;

    private record Node(List<Tensor> outputs, Consumer<Flow> backward) {}

    Step(Device device) {
        super(device);
    }

    /** Asks for the gradient of a tensor that is not a parameter. Call this before the tensor is used. */
    public Tensor watch(Tensor tensor) {
        checkOpen();
        Rule.require(tensor.device() == device, "watch: the tensor is on %s, not %s", tensor.device(), device);
        tracked.add(tensor);
        return tensor;
    }

    /**
     * The gradients of a single value by the unfrozen parameters and watched tensors that it depends on. They belong to
     * this step. A step gives gradients once, because the backward pass overwrites what the forward pass saved.
     */
    public Gradients gradients(Tensor loss) {
        checkOpen();
        Rule.require(loss.shape().elements() == 1, "gradients: the loss must be one value, got %s", loss.shape());
        Rule.require(
                tracks(loss), "gradients: the loss depends on no unfrozen parameter or watched tensor of this step");
        if (spent) {
            throw new IllegalStateException("gradients: this step has given them already");
        }
        spent = true;
        Gradients gradients = new Gradients(this);
        gradients.add(loss, device.full(1, loss.shape()));
        Flow flow = new Flow(this, gradients);
        for (int i = tape.size() - 1; i >= 0; i--) {
            Node node = tape.get(i);
            if (node.outputs().stream().anyMatch(gradients::has)) {
                try (Scope temporaries = device.scope()) {
                    node.backward().accept(flow);
                }
                node.outputs().forEach(gradients::drop);
            }
        }
        tape.clear();
        return gradients;
    }

    boolean tracks(Tensor tensor) {
        return tensor.trainable || tracked.contains(tensor);
    }

    void record(List<Tensor> inputs, List<Tensor> outputs, Consumer<Flow> backward) {
        if (!spent && inputs.stream().anyMatch(this::tracks)) {
            tracked.addAll(outputs);
            tape.add(new Node(outputs, backward));
        }
    }
}
