package org.neuroengine.formats.internal.wav;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.binary.BinaryFile;
import org.neuroengine.formats.internal.binary.BinaryRecording;
import org.neuroengine.formats.internal.binary.SampleType;
import org.neuroengine.formats.internal.binary.Scale;

/** RIFF, RIFX and RF64 files of integer, floating-point, A-law or µ-law samples. Full scale is ±1. */
public final class Wav {
    private static final int PCM = 1;
    private static final int FLOAT = 3;
    private static final int A_LAW = 6;
    private static final int MU_LAW = 7;
    private static final int EXTENSIBLE = 0xFFFE;
    private static final long UNKNOWN_SIZE = 0xFFFFFFFFL;
    private static final int MAX_CHUNKS = 10_000;

    private Wav() {}

    public static Recording open(Path path) throws IOException {
        return BinaryFile.open(path, Wav::parse);
    }

    private static Recording parse(BinaryFile file) throws IOException {
        String kind = file.text(0, 4);
        if (!List.of("RIFF", "RIFX", "RF64", "BW64").contains(kind)
                || !file.text(8, 4).equals("WAVE")) {
            throw new BadInputException("%s: this is not a WAV file.", file.path());
        }
        ByteOrder order = kind.equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        ByteBuffer format = null;
        long longSize = -1;
        long at = 12;
        for (int chunk = 0; chunk < MAX_CHUNKS; chunk++) {
            String name = file.text(at, 4);
            long size = Integer.toUnsignedLong(file.read(at + 4, 4).order(order).getInt());
            at += 8;
            if (name.equals("ds64")) {
                longSize = file.read(at + 8, 8).getLong();
            } else if (name.equals("fmt ") && size >= 16) {
                format = file.read(at, (int) Math.min(size, 40)).order(order);
            } else if (name.equals("data") && format != null) {
                return recording(file, format, at, size == UNKNOWN_SIZE ? longSize : size);
            }
            at += size + (size & 1);
        }
        throw new BadInputException("%s: it has no samples where a WAV file keeps them.", file.path());
    }

    private static Recording recording(BinaryFile file, ByteBuffer format, long start, long declared) {
        int tag = format.getChar(0) == EXTENSIBLE && format.limit() >= 28
                ? format.getInt(24) & 0xFFFF
                : format.getChar(0);
        int channels = Limits.channels(file.path(), format.getChar(2));
        double rate = Limits.rate(file.path(), format.getInt(4));
        SampleType type = type(file.path(), tag, format.getChar(12) / channels);
        long present = file.size() - start;
        // A recorder that was stopped early leaves the size at 0 or at its largest.
        boolean whole = declared > 0 && declared <= present;
        long samples = (whole ? declared : present) / channels / type.bytes();
        List<String> notices = whole
                ? List.of()
                : List.of("its header does not match its size; read the " + samples + " samples that are there");
        double gain = tag == FLOAT ? 1 : tag == PCM ? Math.scalb(1.0, 1 - 8 * type.bytes()) : 0x1p-15;
        return new BinaryRecording(
                file,
                Contents.of("wav", Channel.numbered(channels, rate, samples), notices),
                new BinaryRecording.Layout(start, type, format.order(), true),
                Collections.nCopies(channels, new Scale(gain, type == SampleType.UINT8 ? -1 : 0)));
    }

    private static SampleType type(Path path, int tag, int bytes) {
        List<SampleType> candidates = switch (tag) {
            case PCM ->
                List.of(SampleType.UINT8, SampleType.INT16, SampleType.INT24, SampleType.INT32, SampleType.INT64);
            case FLOAT -> List.of(SampleType.FLOAT32, SampleType.FLOAT64);
            case A_LAW -> List.of(SampleType.A_LAW);
            case MU_LAW -> List.of(SampleType.MU_LAW);
            default -> List.of();
        };
        return candidates.stream()
                .filter(type -> type.bytes() == bytes)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "%s: encoding %d with %d-byte samples is not supported. Save it as PCM.", path, tag, bytes));
    }

    /** Writes mono 16-bit PCM, clipping at ±1. */
    public static void write(Path path, float[] samples, int rate) {
        WholeFile.write(path, out -> out.write(encode(samples, rate)));
    }

    /** The bytes that {@link #write} writes. */
    public static byte[] encode(float[] samples, int rate) {
        ByteBuffer bytes = ByteBuffer.allocate(44 + 2 * samples.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(ascii("RIFF"))
                .putInt(bytes.capacity() - 8)
                .put(ascii("WAVEfmt "))
                .putInt(16);
        bytes.putShort((short) PCM)
                .putShort((short) 1)
                .putInt(rate)
                .putInt(2 * rate)
                .putShort((short) 2)
                .putShort((short) 16);
        bytes.put(ascii("data")).putInt(2 * samples.length);
        for (float sample : samples) {
            bytes.putShort((short) Math.max(-32768, Math.min(32767, Math.round(sample * 32768))));
        }
        return bytes.array();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
