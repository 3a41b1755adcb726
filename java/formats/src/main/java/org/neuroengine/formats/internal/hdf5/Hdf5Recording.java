package org.neuroengine.formats.internal.hdf5;

import static java.util.Objects.requireNonNull;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.BinaryRecording;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.binary.Scale;

/** A dataset of one or two dimensions as a recording. Chunks are read whole and the latest are kept, since each may be compressed. */
public final class Hdf5Recording implements Recording {
    private static final int KEPT_ELEMENTS = 16 << 20;
    private static final int PIECE_ELEMENTS = 1 << 18;
    private final Path path;
    private final HdfFile file;
    private final Dataset dataset;
    private final boolean timeFirst;
    private final Contents contents;
    private final List<Scale> scales;
    private final int blockLength;
    private float[] block = new float[0];
    private long blockStart = -1;

    private Hdf5Recording(Dataset source, boolean timeFirst, Contents contents, List<Scale> scales) {
        path = source.getFileAsPath();
        file = new HdfFile(path);
        dataset = file.getDatasetByPath(source.getPath());
        this.timeFirst = timeFirst;
        this.contents = contents;
        this.scales = scales;
        int chunk = dataset instanceof ChunkedDataset chunked ? chunked.getChunkDimensions()[timeFirst ? 0 : 1] : 1;
        blockLength =
                Math.min(KEPT_ELEMENTS / scales.size(), Math.max(1, PIECE_ELEMENTS / scales.size() / chunk) * chunk);
    }

    /** Null unless it holds real numbers. */
    public static @Nullable SampleType type(Dataset dataset) {
        DataType type = dataset.getDataType();
        String kind = type instanceof FloatingPoint
                ? "FLOAT"
                : type instanceof FixedPoint whole ? whole.isSigned() ? "INT" : "UINT" : "";
        return Stream.of(SampleType.values())
                .filter(each -> each.name().equals(kind + 8 * type.getSize()))
                .findFirst()
                .orElse(null);
    }

    /** The recording has the file open by itself, so the caller may close it. */
    public static Recording of(Dataset dataset, boolean timeFirst, Contents contents, List<Scale> scales)
            throws IOException {
        SampleType type = requireNonNull(type(dataset));
        if (!(dataset instanceof ContiguousDataset plain) || dataset.isEmpty()) {
            return new Hdf5Recording(dataset, timeFirst, contents, scales);
        }
        long start = plain.getDataAddress() + dataset.getHdfFile().getUserBlockSize();
        if (start + (double) dataset.getSize() * type.bytes() > Files.size(dataset.getFileAsPath())) {
            throw new EOFException();
        }
        BinaryRecording.Layout layout = new BinaryRecording.Layout(
                start, type, ((OrderedDataType) dataset.getDataType()).getByteOrder(), timeFirst);
        return BinaryFile.open(dataset.getFileAsPath(), file -> new BinaryRecording(file, contents, layout, scales));
    }

    @Override
    public Contents contents() {
        return contents;
    }

    @Override
    public float[] read(int[] channels, long from, int count) {
        long samples = contents.channels().get(0).samples();
        Objects.checkFromIndexSize(from, count, samples);
        float[] values = new float[Math.multiplyExact(count, channels.length)];
        for (int t = 0; t < count; t++) {
            int row = (int) ((from + t) % blockLength);
            if (from + t - row != blockStart) {
                load(from + t - row, (int) Math.min(blockLength, samples - (from + t - row)));
            }
            for (int c = 0; c < channels.length; c++) {
                values[t * channels.length + c] = block[row * scales.size() + channels[c]];
            }
        }
        return values;
    }

    private void load(long start, int count) {
        int width = scales.size();
        block = new float[count * width];
        blockStart = -1;
        try {
            boolean vector = dataset.getDimensions().length == 1;
            Object data = dataset instanceof CompactDataset // which is small, and cannot be sliced
                    ? dataset.getData()
                    : vector
                            ? dataset.getData(new long[] {start}, new int[] {count})
                            : dataset.getData(
                                    timeFirst ? new long[] {start, 0} : new long[] {0, start},
                                    timeFirst ? new int[] {count, width} : new int[] {width, count});
            Object[] rows = vector ? new Object[] {data} : (Object[]) data;
            for (int i = 0; i < rows.length; i++) {
                double[] row = doubles(rows[i]);
                for (int j = 0; j < row.length; j++) {
                    int channel = timeFirst && !vector ? j : i;
                    block[(timeFirst && !vector ? i : j) * width + channel] =
                            scales.get(channel).apply(row[j]);
                }
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            throw Hdf5.damaged(path, e);
        }
        blockStart = start;
    }

    /** Of an array of any type of number. */
    public static double[] doubles(Object row) {
        double[] values = new double[Array.getLength(row)];
        if (row instanceof float[] floats) {
            Arrays.setAll(values, i -> floats[i]);
        } else if (row instanceof short[] shorts) {
            Arrays.setAll(values, i -> shorts[i]);
        } else if (row instanceof double[] same) {
            return same;
        } else {
            Arrays.setAll(values, i -> ((Number) Array.get(row, i)).doubleValue());
        }
        return values;
    }

    @Override
    public boolean seeks() {
        return true;
    }

    @Override
    public void close() {
        file.close();
    }
}
