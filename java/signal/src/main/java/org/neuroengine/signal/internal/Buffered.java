package org.neuroengine.signal.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Reads its source in fixed blocks and remembers the latest, so that overlapping reads compute nothing twice. */
public final class Buffered extends Derived {
    private final int blockLength;
    private final int capacity;
    private final Map<Long, float[]> blocks = new LinkedHashMap<>(16, 0.75f, true);

    /** Keeps enough blocks to go back {@code reach} samples. */
    public Buffered(Signal source, int blockLength, long reach) {
        super(source);
        this.blockLength = blockLength;
        capacity = (int) (reach / blockLength) + 3;
    }

    @Override
    public float[] read(long from, int count) {
        Objects.checkFromIndexSize(from, count, length());
        int width = channels();
        float[] values = new float[Math.multiplyExact(count, width)];
        for (int done = 0; done < count; ) {
            int offset = (int) ((from + done) % blockLength);
            int part = Math.min(count - done, blockLength - offset);
            System.arraycopy(block(from + done - offset), offset * width, values, done * width, part * width);
            done += part;
        }
        return values;
    }

    private float[] block(long start) {
        float[] block =
                blocks.computeIfAbsent(start, key -> source.read(start, (int) Math.min(blockLength, length() - start)));
        if (blocks.size() > capacity) {
            blocks.remove(blocks.keySet().iterator().next());
        }
        return block;
    }
}
