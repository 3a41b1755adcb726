package org.neuroengine.formats.internal.hdf5;

import io.jhdf.api.dataset.ChunkedDataset;
import java.nio.ByteBuffer;

/** A box of a dataset's elements, put together row by row from the chunks that it touches. */
final class ChunkedBox {
    private final ChunkedDataset dataset;
    private final long[] start;
    private final int[] count;
    private final int[] chunkShape;
    private final int elementBytes;
    private final byte[] box;

    ChunkedBox(ChunkedDataset dataset, long[] start, int[] count) {
        this.dataset = dataset;
        this.start = start;
        this.count = count;
        chunkShape = dataset.getChunkDimensions();
        elementBytes = dataset.getDataType().getSize();
        int bytes = elementBytes;
        for (int size : count) {
            bytes = Math.multiplyExact(bytes, size);
        }
        box = new byte[bytes];
    }

    ByteBuffer assemble() {
        visit(new int[count.length], 0);
        return ByteBuffer.wrap(box);
    }

    /** {@code corner} is a chunk's first element, which is settled along the axes before {@code axis}. */
    private void visit(int[] corner, int axis) {
        if (axis == count.length) {
            copy(dataset.getDecompressedChunk(corner.clone()), corner, 0, 0, 0);
            return;
        }
        long first = start[axis] - start[axis] % chunkShape[axis];
        for (long at = first; at < start[axis] + count[axis]; at += chunkShape[axis]) {
            corner[axis] = Math.toIntExact(at);
            visit(corner, axis + 1);
        }
    }

    /** {@code inChunk} and {@code inBox} count the rows before this one, over the axes before {@code axis}. */
    private void copy(byte[] chunk, int[] corner, int axis, int inChunk, int inBox) {
        long from = Math.max(start[axis], corner[axis]);
        long to = Math.min(start[axis] + count[axis], (long) corner[axis] + chunkShape[axis]);
        int source = inChunk * chunkShape[axis] + (int) (from - corner[axis]);
        int target = inBox * count[axis] + (int) (from - start[axis]);
        if (axis == count.length - 1) {
            System.arraycopy(
                    chunk, source * elementBytes, box, target * elementBytes, (int) (to - from) * elementBytes);
            return;
        }
        for (int i = 0; i < to - from; i++) {
            copy(chunk, corner, axis + 1, source + i, target + i);
        }
    }
}
