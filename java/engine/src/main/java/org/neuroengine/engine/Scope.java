package org.neuroengine.engine;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Owns every tensor made on its thread while it is the innermost open scope, and returns their memory to the device's
 * pool when it closes.
 */
public sealed class Scope implements AutoCloseable permits Step {
    final Device device;
    private final @Nullable Scope parent;
    private final List<Tensor> tensors = new ArrayList<>();
    private boolean closed;

    Scope(Device device) {
        this.device = device;
        parent = device.innermost.get();
        device.innermost.set(this);
    }

    /** The same values as a constant of the enclosing scope, which outlives this one. Nothing is copied. */
    public final Tensor keep(Tensor tensor) {
        if (parent == null) {
            throw new IllegalStateException("keep: there is no enclosing scope");
        }
        return parent.view(tensor, tensor.shape());
    }

    final Tensor view(Tensor tensor, Shape shape) {
        checkOpen();
        Rule.require(tensor.device() == device, "the tensor is on another device: %s, not %s", tensor.device(), device);
        return own(new Tensor(device, shape, tensor.block().share()));
    }

    final Tensor own(Tensor tensor) {
        tensors.add(tensor);
        return tensor;
    }

    final void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the scope is closed");
        }
    }

    @Override
    public final void close() {
        if (closed) {
            return;
        }
        if (device.innermost.get() != this) {
            throw new IllegalStateException("scopes must close innermost first, on the thread that opened them");
        }
        closed = true;
        for (int i = tensors.size() - 1; i >= 0; i--) {
            tensors.get(i).release();
        }
        tensors.clear();
        device.innermost.set(parent);
    }
}
