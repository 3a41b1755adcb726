package org.neuroengine.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.neuroengine.engine.internal.backend.Backend;
import org.neuroengine.engine.internal.backend.Storage;

/** Recycles a back end's blocks, so that a warm step allocates nothing even when its sizes vary a little. */
final class Pool {
    /** Without the pool each tensor is an allocation of its exact size, so that a memory checker sees every overrun. */
    private static final boolean OFF = "off".equals(System.getenv("NEUROENGINE_POOL"));

    private final Backend backend;
    private final Object lock;
    private boolean closed;
    private final NavigableMap<Integer, Deque<Storage>> free = new TreeMap<>();
    private long live;
    private long peak;
    private long pooled;
    private long allocations;

    /** A block and the count of the tensors that view it. */
    final class Block {
        final Storage storage;
        private final int capacity;
        private final AtomicInteger viewers = new AtomicInteger(1);

        private Block(Storage storage, int capacity) {
            this.storage = storage;
            this.capacity = capacity;
        }

        Block share() {
            viewers.incrementAndGet();
            return this;
        }

        boolean isUnshared() {
            return viewers.get() == 1;
        }

        void release() {
            if (viewers.decrementAndGet() == 0) {
                give(storage, capacity);
            }
        }
    }

    Pool(Backend backend) {
        this.backend = backend;
        lock = backend.memoryLock();
    }

    Block take(int elements) {
        synchronized (lock) {
            int wanted = OFF ? elements : sizeClass(elements);
            Map.Entry<Integer, Deque<Storage>> fit = free.ceilingEntry(wanted);
            boolean reuse = fit != null && fit.getKey() <= wanted * 3L / 2;
            int capacity = fit != null && reuse ? fit.getKey() : wanted;
            Block block = new Block(reuse ? remove(capacity) : allocate(capacity), capacity);
            live += capacity;
            peak = Math.max(peak, live);
            return block;
        }
    }

    /** Rounds up to one of 32 sizes in each doubling. */
    private static int sizeClass(int elements) {
        int step = Math.max(64, Integer.highestOneBit(elements) / 32);
        return (int) Math.min(Integer.MAX_VALUE - 8, ((long) elements + step - 1) / step * step);
    }

    private Storage allocate(int capacity) {
        // Blocks of sizes that are no longer asked for must not pile up.
        while (pooled > 0 && live + pooled > 2 * peak + (1 << 20)) {
            backend.free(remove(free.lastKey()));
        }
        Storage storage = backend.allocate(capacity);
        if (storage == null) {
            clear();
            storage = backend.allocate(capacity);
        }
        if (storage == null) {
            throw new OutOfDeviceMemoryException(String.format(
                    Locale.ROOT,
                    "%s has no room for %d MB beside the %d MB in use",
                    backend.name(),
                    bytes(capacity) >> 20,
                    bytes(live) >> 20));
        }
        allocations++;
        return storage;
    }

    private Storage remove(int capacity) {
        Deque<Storage> blocks = requireNonNull(free.get(capacity));
        Storage storage = blocks.pop();
        if (blocks.isEmpty()) {
            free.remove(capacity);
        }
        pooled -= capacity;
        return storage;
    }

    private void give(Storage storage, int capacity) {
        synchronized (lock) {
            live -= capacity;
            if (OFF || closed) {
                backend.free(storage);
            } else {
                free.computeIfAbsent(capacity, size -> new ArrayDeque<>()).push(storage);
                pooled += capacity;
            }
        }
    }

    void close() {
        synchronized (lock) {
            clear();
            closed = true;
        }
    }

    private void clear() {
        while (!free.isEmpty()) {
            backend.free(remove(free.lastKey()));
        }
    }

    MemoryUse use() {
        synchronized (lock) {
            return new MemoryUse(bytes(live), bytes(peak), bytes(pooled), allocations);
        }
    }

    private long bytes(long elements) {
        return elements * backend.bytesPerElement();
    }
}
