package org.neuroengine.engine;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One batch that was sent to the device before it was asked for. */
final class Prefetch {
    private List<FloatBuffer> items = List.of();
    private Pool.@Nullable Block block;

    synchronized void keep(List<FloatBuffer> uploaded, Pool.Block values) {
        clear();
        items = List.copyOf(uploaded);
        block = values;
    }

    /** Hands over the block if it holds these very buffers. */
    synchronized Pool.@Nullable Block take(List<FloatBuffer> wanted) {
        if (wanted.size() != items.size()
                || IntStream.range(0, items.size()).anyMatch(i -> items.get(i) != wanted.get(i))) {
            return null;
        }
        Pool.Block found = block;
        block = null;
        items = List.of();
        return found;
    }

    synchronized void clear() {
        if (block != null) {
            block.release();
        }
        block = null;
        items = List.of();
    }
}
