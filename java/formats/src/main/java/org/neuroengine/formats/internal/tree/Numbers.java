package org.neuroengine.formats.internal.tree;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.binary.SampleType;

/** Where an array of real numbers lies in a file. It holds nothing open, and threads may share it. */
public final class Numbers {
    /** Of an array that is read whole: times, labels and the like. */
    private static final int MAX_VALUES = 1 << 26;

    private final Path file;
    private final long[] shape;
    private final boolean columnsFirst;
    private final SampleType type;
    private final Supplier<Boxes> store;

    /** An open array, with its axes as they are stored: the last one runs fastest. For one thread. */
    public interface Boxes extends AutoCloseable {
        /** The elements from {@code start} on, {@code count} along each axis, in a buffer of their byte order. */
        ByteBuffer read(long[] start, int[] count);

        /** Reading less than this along an axis saves nothing. */
        default int chunk(int axis) {
            return 1;
        }

        default boolean seeks() {
            return true;
        }

        @Override
        default void close() {}
    }

    /**
     * @param shape as its writer saw it
     * @param columnsFirst whether the first axis runs fastest, as in MATLAB
     */
    public Numbers(Path file, long[] shape, boolean columnsFirst, SampleType type, Supplier<Boxes> store) {
        this.file = file;
        this.shape = shape.clone();
        this.columnsFirst = columnsFirst;
        this.type = type;
        this.store = store;
    }

    /** An array that lies in one piece from {@code start}. */
    public static Numbers flat(
            Bytes bytes, long start, long[] shape, boolean columnsFirst, SampleType type, ByteOrder order) {
        Boxes boxes = new FlatArray(bytes, start, columnsFirst ? reversed(shape) : shape, type.bytes(), order);
        return new Numbers(bytes.file(), shape, columnsFirst, type, () -> boxes);
    }

    /** A few numbers in memory, with the last axis running fastest. */
    public static Numbers of(long[] shape, double... values) {
        ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * values.length);
        buffer.asDoubleBuffer().put(values);
        return flat(new HeldBytes(Path.of("memory"), buffer), 0, shape, false, SampleType.FLOAT64, buffer.order());
    }

    public static long[] reversed(long[] shape) {
        long[] reversed = new long[shape.length];
        Arrays.setAll(reversed, axis -> shape[shape.length - 1 - axis]);
        return reversed;
    }

    public int rank() {
        return shape.length;
    }

    /** 1 along the axes that it lacks. */
    public long size(int axis) {
        return axis < shape.length ? shape[axis] : 1;
    }

    public long count() {
        double count = 1;
        for (long size : shape) {
            count *= size;
        }
        return (long) count;
    }

    public boolean isVector() {
        return Arrays.stream(shape).filter(size -> size != 1).count() <= 1;
    }

    /** All of it, with the last axis running fastest whatever the format. */
    public double[] values() {
        if (count() > MAX_VALUES) {
            throw new BadInputException("%s: an array of %s is too large to be labels or times.", file, this);
        }
        double[] values = new double[(int) count()];
        if (values.length == 0) {
            return values;
        }
        int[] whole = new int[rank()];
        for (int axis = 0; axis < rank(); axis++) {
            whole[stored(axis)] = (int) shape[axis];
        }
        try (Boxes boxes = open()) {
            ByteBuffer bytes = boxes.read(new long[rank()], whole);
            for (int i = 0; i < values.length; i++) {
                values[i] = type.get(bytes, (columnsFirst ? transposed(i) : i) * type.bytes());
            }
        }
        return values;
    }

    private int transposed(int index) {
        long rest = index;
        long place = 0;
        for (int axis = rank() - 1; axis >= 0; axis--) {
            place = place * shape[axis] + rest % shape[axis];
            rest /= shape[axis];
        }
        return (int) place;
    }

    /**
     * Two of its axes as a recording with numbered channels and no rate.
     *
     * @param index along the third axis, if there is one, from 0
     */
    public Recording recording(int timeAxis, int channelAxis, long index) {
        List<Channel> channels = Channel.numbered(Limits.channels(file, size(channelAxis)), Double.NaN, size(timeAxis));
        return new ArrayRecording(
                Contents.of("array", channels, List.of()),
                List.of(new Plane(this, timeAxis, channelAxis, index, 0, channels.size())));
    }

    Boxes open() {
        return store.get();
    }

    SampleType type() {
        return type;
    }

    /** An axis's place among the stored ones. */
    int stored(int axis) {
        return columnsFirst ? rank() - 1 - axis : axis;
    }

    @Override
    public String toString() {
        return Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" by "));
    }
}
