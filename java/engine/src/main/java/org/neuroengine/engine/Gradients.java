package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.internal.backend.Binary;
import org.neuroengine.engine.internal.backend.Broadcast;
import org.neuroengine.engine.internal.backend.Storage;
import org.neuroengine.engine.internal.backend.Update;

/** The gradient of a loss by each of some tensors. */
public final class Gradients {
    private final Scope owner;
    private final Map<Tensor, Tensor> gradients = new LinkedHashMap<>();

    /** An empty sum that lives as long as {@code owner}, for adding up the gradients of micro-batches. */
    public Gradients(Scope owner) {
        this.owner = owner;
    }

    public boolean has(Tensor tensor) {
        return gradients.containsKey(tensor);
    }

    public Tensor of(Tensor tensor) {
        Tensor gradient = gradients.get(tensor);
        if (gradient == null) {
            throw new IllegalArgumentException("no gradient: this " + tensor + " is frozen, unwatched or unused");
        }
        return gradient;
    }

    public void add(Gradients other) {
        other.gradients.forEach(this::add);
    }

    /** Scales all gradients alike so that their joint Euclidean norm is at most {@code maxNorm}, on the device. */
    public Gradients clip(double maxNorm) {
        Rule.require(maxNorm > 0, "clip: the norm must be positive, got %s", maxNorm);
        owner.device
                .backend
                .clipping()
                .ifPresentOrElse(kernel -> kernel.run(allWritable(), maxNorm), () -> clipByDefinition(maxNorm));
        return this;
    }

    private List<Update> allWritable() {
        List<Update> all = new ArrayList<>();
        for (Tensor tensor : List.copyOf(gradients.keySet())) {
            all.add(new Update(tensor.shape().elements(), writable(tensor)));
        }
        return all;
    }

    private void clipByDefinition(double maxNorm) {
        Device device = owner.device;
        try (Scope temporaries = device.scope()) {
            Tensor squares = device.full(0);
            for (Tensor gradient : gradients.values()) {
                try (Scope one = device.scope()) {
                    squares = one.keep(squares.add(gradient.square().sum()));
                }
            }
            Tensor excess = squares.sqrt().multiply(1 / maxNorm).add(-1).relu().add(1); // max(1, norm / maxNorm)
            for (Tensor tensor : List.copyOf(gradients.keySet())) {
                try (Scope one = device.scope()) {
                    put(tensor, of(tensor).divide(excess));
                }
            }
        }
    }

    void add(Tensor tensor, Tensor gradient) {
        if (has(tensor) && of(tensor).block().isUnshared()) {
            Storage sum = of(tensor).storage();
            int[] step = {1};
            tensor.backend()
                    .zip(
                            Binary.ADD,
                            new Broadcast(new int[] {tensor.shape().elements()}, step, step),
                            sum,
                            tensor.beside(gradient),
                            sum);
            return;
        }
        try (Scope temporaries = owner.device.scope()) {
            put(tensor, has(tensor) ? of(tensor).add(gradient) : gradient);
        }
    }

    /** The gradient so far, or zeros, in memory that nothing else views. */
    Storage writable(Tensor tensor) {
        if (!has(tensor) || !of(tensor).block().isUnshared()) {
            try (Scope temporaries = owner.device.scope()) {
                put(tensor, has(tensor) ? of(tensor).multiply(1) : owner.device.full(0, tensor.shape()));
            }
        }
        return of(tensor).storage();
    }

    private void put(Tensor tensor, Tensor gradient) {
        Tensor old = gradients.put(tensor, owner.view(gradient, tensor.shape()));
        if (old != null) {
            old.release();
        }
    }

    void drop(Tensor tensor) {
        Tensor old = gradients.remove(tensor);
        if (old != null) {
            old.release();
        }
    }
}
