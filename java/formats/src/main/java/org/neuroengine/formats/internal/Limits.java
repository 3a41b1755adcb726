package org.neuroengine.formats.internal;

import java.nio.file.Path;
import org.neuroengine.formats.BadInputException;

/** Bounds far above any real file, so that an absurd header is refused before it costs time or memory. */
public final class Limits {
    public static final int CHANNELS = 16_384;

    /** A short trial of features may well have more channels than frames, but hardly more than these. */
    public static final int USUAL_CHANNELS = 1024;

    public static final int HEADER_BYTES = 16 << 20;
    /** Of a table or another text that is read whole. */
    public static final int TEXT_BYTES = 64 << 20;

    public static final double RATE_HZ = 10e6;

    /** Of one record of an EDF file. */
    public static final int RECORD_BYTES = 256 << 20;

    /** Of events, pauses, packets or rows of a table inside a recording. */
    public static final int ITEMS = 2_000_000;

    /** Of one compressed chunk of an HDF5 file, unpacked. */
    public static final int CHUNK_BYTES = 512 << 20;

    /** Of a table of events inside a recording. */
    public static final int CELLS = 8_000_000;

    private Limits() {}

    public static void cells(Path file, long count) {
        if (count > CELLS) {
            throw new BadInputException("%s: its table of events has more than %d cells.", file, CELLS);
        }
    }

    public static void count(Path file, long count, String things) {
        if (count > ITEMS) {
            throw new BadInputException("%s: it has more than %d %s.", file, ITEMS, things);
        }
    }

    public static int channels(Path file, long count) {
        if (count < 1 || count > CHANNELS) {
            throw new BadInputException(
                    "%s: it has %d channels, and a recording needs from 1 to %d.", file, count, CHANNELS);
        }
        return (int) count;
    }

    public static double rate(Object place, double hz) {
        if (!(hz >= 1e-3 && hz <= RATE_HZ)) {
            throw new BadInputException("%s: a rate of %s Hz is impossible.", place, hz);
        }
        return hz;
    }
}
