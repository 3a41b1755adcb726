package org.neuroengine.formats.internal.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How one number is stored. The byte order is the buffer's. */
public enum SampleType {
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    INT24(3),
    INT32(4),
    UINT32(4),
    INT64(8),
    UINT64(8),
    FLOAT16(2),
    FLOAT32(4),
    FLOAT64(8),
    /** The two companded codes of ITU-T G.711, expanded to the range of 16 bits. */
    A_LAW(1),
    MU_LAW(1);

    private final int bytes;

    SampleType(int bytes) {
        this.bytes = bytes;
    }

    public int bytes() {
        return bytes;
    }

    public double get(ByteBuffer data, int at) {
        return switch (this) {
            case INT8 -> data.get(at);
            case UINT8 -> data.get(at) & 0xFF;
            case INT16 -> data.getShort(at);
            case UINT16 -> data.getChar(at);
            case INT24 ->
                data.order() == ByteOrder.LITTLE_ENDIAN
                        ? data.get(at + 2) << 16 | data.getChar(at)
                        : data.get(at) << 16 | data.getChar(at + 1);
            case INT32 -> data.getInt(at);
            case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(at));
            case INT64 -> (double) data.getLong(at);
            case UINT64 -> (data.getLong(at) >>> 1) * 2.0 + (data.getLong(at) & 1);
            case FLOAT16 -> half(data.getShort(at));
            case FLOAT32 -> data.getFloat(at);
            case FLOAT64 -> data.getDouble(at);
            case A_LAW -> aLaw(data.get(at) ^ 0x55);
            case MU_LAW -> muLaw(~data.get(at));
        };
    }

    private static double half(short bits) {
        int rest = (bits & 0x7FFF) << 13;
        double magnitude = (bits & 0x7C00) == 0x7C00
                ? Float.intBitsToFloat(rest | 0x7F800000)
                : Float.intBitsToFloat(rest) * 0x1p112;
        return bits < 0 ? -magnitude : magnitude;
    }

    private static int aLaw(int code) {
        int segment = code >> 4 & 7;
        int step = (code & 15) * 16 + 8;
        int magnitude = segment == 0 ? step : (step + 256) << (segment - 1);
        return (code & 128) != 0 ? magnitude : -magnitude;
    }

    private static int muLaw(int code) {
        int magnitude = (((code & 15) * 8 + 132) << (code >> 4 & 7)) - 132;
        return (code & 128) != 0 ? -magnitude : magnitude;
    }
}
