package org.neuroengine.formats.internal.hdf5;

import static java.util.Objects.requireNonNull;

import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.DatasetLoader;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.tree.Bytes;
import org.neuroengine.formats.internal.tree.HeldBytes;
import org.neuroengine.formats.internal.tree.Numbers;

/** A chunked dataset, opened by its address so that none of the file's other members is looked at. */
final class Hdf5Array implements Numbers.Boxes {
    private final Path path;
    private final HdfFile file;
    private final DatasetBase dataset;

    private Hdf5Array(Path path, long address, String name) {
        this.path = path;
        file = new HdfFile(path);
        try {
            HdfBackingStorage storage = file.getHdfBackingStorage();
            ObjectHeader header = ObjectHeader.readObjectHeader(storage, address);
            dataset = (DatasetBase) DatasetLoader.createDataset(storage, header, name, file);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Of a dataset of real numbers, however it is stored. */
    static Numbers of(Dataset dataset, Bytes bytes, boolean matlab) {
        SampleType type = requireNonNull(Hdf5Recording.type(dataset));
        long[] shape = matlab ? Numbers.reversed(dataset.getDimensionsAsLong()) : dataset.getDimensionsAsLong();
        Path path = bytes.file();
        if (dataset instanceof ChunkedDataset) {
            long address = dataset.getAddress();
            String name = dataset.getName();
            return new Numbers(path, shape, matlab, type, () -> open(path, address, name));
        }
        if (dataset.isEmpty()) { // declared, and never written
            return Numbers.of(new long[] {0});
        }
        if (dataset instanceof ContiguousDataset plain) {
            long start = plain.getDataAddress() + dataset.getHdfFile().getUserBlockSize();
            return Numbers.flat(bytes, start, shape, matlab, type, order(dataset));
        }
        ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer();
        ByteBuffer copy = ByteBuffer.allocate(compact.remaining())
                .put(compact.duplicate())
                .flip();
        return Numbers.flat(new HeldBytes(path, copy), 0, shape, matlab, type, order(dataset));
    }

    private static Hdf5Array open(Path path, long address, String name) {
        try {
            return new Hdf5Array(path, address, name);
        } catch (RuntimeException e) {
            throw Hdf5.damaged(path, e);
        }
    }

    private static ByteOrder order(Dataset dataset) {
        return ((OrderedDataType) dataset.getDataType()).getByteOrder();
    }

    @Override
    public ByteBuffer read(long[] start, int[] count) {
        try {
            return box(start, count).order(order(dataset));
        } catch (RuntimeException | OutOfMemoryError e) {
            throw Hdf5.damaged(path, e);
        }
    }

    /** The library's own slices are several times slower than whole chunks, but it alone fills in chunks that were never written. */
    private ByteBuffer box(long[] start, int[] count) {
        try {
            return new ChunkedBox((ChunkedDataset) dataset, start, count).assemble();
        } catch (HdfException e) {
            return dataset.getSliceDataBuffer(start, count).rewind();
        }
    }

    @Override
    public int chunk(int axis) {
        int[] sizes = ((ChunkedDataset) dataset).getChunkDimensions();
        return axis < sizes.length ? sizes[axis] : 1;
    }

    @Override
    public void close() {
        file.close();
    }
}
