package org.neuroengine.formats.internal.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Variables;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** Version 5 compresses each variable whole, so large ones are unpacked into mapped temporary files and not the heap. */
final class Mat5Variables implements BufferAllocator {
    private static final int HEAP_BYTES = 1 << 20;

    /** No data deflates by more. */
    private static final long MAX_RATIO = 1040;

    private final long mostBytes;

    private Mat5Variables(long fileBytes) {
        mostBytes = fileBytes * MAX_RATIO;
    }

    static Recording open(Path path, ReadOptions options) throws IOException {
        List<Variables.Variable> variables = new ArrayList<>();
        try (Source source = Sources.openStreamingFile(path.toFile())) {
            Mat5.newReader(source)
                    .setBufferAllocator(new Mat5Variables(Files.size(path)))
                    .readMat()
                    .getEntries()
                    .forEach(entry -> collect(path, entry.getName(), entry.getValue(), variables));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            throw new BadInputException(
                    "%s: this MAT file is damaged or cut short (%s).", path, String.valueOf(e.getMessage()));
        }
        return Variables.open(path, "mat", variables, options);
    }

    private static void collect(Path path, String name, Array array, List<Variables.Variable> variables) {
        if (array instanceof Struct struct && struct.getNumElements() == 1) {
            struct.getFieldNames().forEach(field -> collect(path, name + "." + field, struct.get(field), variables));
            return;
        }
        String obstacle = !(array instanceof Matrix matrix) || array instanceof Sparse
                ? "of class " + array.getType()
                : matrix.isComplex() ? "complex" : matrix.isLogical() ? "of class logical" : "";
        variables.add(new Variables.Variable(
                name, IntStream.of(array.getDimensions()).asLongStream().toArray(), obstacle, channelByTime -> {
                    int count = Limits.channels(path, channelByTime ? array.getNumRows() : array.getNumCols());
                    return new Numbers(
                            (Matrix) array,
                            channelByTime,
                            Contents.of(
                                    "mat",
                                    Channel.numbered(count, Double.NaN, array.getNumElements() / count),
                                    List.of()));
                }));
    }

    @Override
    public ByteBuffer allocate(int bytes) {
        if (bytes > mostBytes) {
            throw new IllegalArgumentException("an array claims " + bytes + " bytes");
        }
        if (bytes <= HEAP_BYTES) {
            return ByteBuffer.allocate(bytes);
        }
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("neuroengine-", ".mat"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
        } catch (IOException e) {
            return ByteBuffer.allocate(bytes); // the temporary folder is read-only
        }
    }

    @Override
    public void release(ByteBuffer buffer) {
        // The collector unmaps it.
    }

    private record Numbers(Matrix matrix, boolean channelByTime, Contents contents) implements Recording {
        @Override
        public float[] read(int[] channels, long from, int count) {
            Objects.checkFromIndexSize(from, count, contents.channels().get(0).samples());
            float[] values = new float[Math.multiplyExact(count, channels.length)];
            for (int i = 0; i < values.length; i++) {
                int sample = (int) from + i / channels.length;
                int channel = channels[i % channels.length];
                values[i] =
                        (float) (channelByTime ? matrix.getDouble(channel, sample) : matrix.getDouble(sample, channel));
            }
            return values;
        }

        @Override
        public double first() {
            return matrix.getDouble(0);
        }

        @Override
        public void close() {
            // The file was closed when it had been read.
        }
    }
}
