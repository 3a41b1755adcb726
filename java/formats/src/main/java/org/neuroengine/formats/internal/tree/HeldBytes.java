package org.neuroengine.formats.internal.tree;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Bytes in memory or mapped. A buffer is limited to 2 GB, so more are mapped as windows that overlap by the largest read. */
public record HeldBytes(Path file, long size, List<ByteBuffer> windows) implements Bytes {
    public HeldBytes(Path file, ByteBuffer all) {
        this(file, all.limit(), List.of(all));
    }

    static HeldBytes mapped(Path file, FileChannel channel) throws IOException {
        long size = channel.size();
        List<ByteBuffer> windows = new ArrayList<>();
        for (long at = 0; at <= size; at += MAX_READ) {
            windows.add(channel.map(FileChannel.MapMode.READ_ONLY, at, Math.min(Integer.MAX_VALUE, size - at)));
        }
        return new HeldBytes(file, size, windows);
    }

    @Override
    public ByteBuffer read(long position, int count) {
        require(position, count);
        return windows.get((int) (position / MAX_READ)).slice((int) (position % MAX_READ), count);
    }
}
