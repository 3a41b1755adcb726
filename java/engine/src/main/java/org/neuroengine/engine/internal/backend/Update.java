package org.neuroengine.engine.internal.backend;

import java.util.List;

/** One tensor's part in a change to all of a model's tensors: its storages, each of {@code size} values. */
public record Update(int size, List<Storage> storages) {
    public Update(int size, Storage... storages) {
        this(size, List.of(storages));
    }

    public Storage get(int index) {
        return storages.get(index);
    }
}
