package org.neuroengine.formats.internal.hdf5;

import io.airlift.compress.zstd.ZstdInputStream;
import io.jhdf.filter.Filter;
import io.jhdf.filter.FilterManager;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Limits;

/** The compression filters that are added to the library's own, and the refusal of those that nobody here decodes. */
final class Filters {
    private static final int BLOSC = 32001;
    private static final int ZSTANDARD = 32015;

    /** Filters by their number in The HDF Group's register. */
    private static final Map<Integer, String> UNREAD =
            Map.of(4, "szip", 5, "N-bit", 6, "scale-offset", 307, "bzip2", 32013, "ZFP", 32017, "SZ", 32026, "Blosc2");

    /** From this number on, a filter is a plug-in that h5repack must find. */
    private static final int FIRST_PLUG_IN = 256;

    private static final Pattern MISSING = Pattern.compile("name='(.*)' id=(\\d{1,9})");

    static {
        FilterManager.addFilter(new Decoder(BLOSC, "blosc"));
        FilterManager.addFilter(new Decoder(ZSTANDARD, "zstd"));
    }

    private Filters() {}

    /** Before any file is read. The work is done once, when this class is loaded. */
    static void install() {}

    private record Decoder(int id, String name) implements Filter {
        @Override
        public int getId() {
            return id;
        }

        @Override
        public String getName() {
            return name;
        }

        @Override
        public byte[] decode(byte[] chunk, int[] settings) {
            try {
                return id == BLOSC ? blosc(chunk, settings) : zstandard(chunk);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** A chunk that Blosc could not shrink is stored as it is. The fourth setting is the size of a chunk. */
    private static byte[] blosc(byte[] chunk, int[] settings) throws IOException {
        boolean raw = settings.length > 3 && chunk.length == settings[3] && !Blosc.isFrame(chunk);
        return raw ? chunk : Blosc.decode(chunk);
    }

    private static byte[] zstandard(byte[] chunk) throws IOException {
        try (InputStream in = new ZstdInputStream(new ByteArrayInputStream(chunk))) {
            byte[] bytes = in.readNBytes(Limits.CHUNK_BYTES);
            if (in.read() >= 0) {
                throw new IOException("a chunk has more than " + (Limits.CHUNK_BYTES >> 20) + " MB");
            }
            return bytes;
        }
    }

    /** If the library's message is that it lacks a filter. */
    static Optional<BadInputException> refusal(Path file, String message) {
        Matcher missing = MISSING.matcher(message);
        if (!missing.find()) {
            return Optional.empty();
        }
        int id = Integer.parseInt(missing.group(2));
        return Optional.of(new BadInputException(
                "%s: it is compressed with the %s filter (number %d), which is not read."
                        + " Mend it with: h5repack -f GZIP=4 \"%s\" \"%s\"%s",
                file,
                UNREAD.getOrDefault(id, missing.group(1)),
                id,
                file,
                FileNames.sibling(file, "-gzip." + FileNames.extension(file)),
                id < FIRST_PLUG_IN ? "" : " (with the filter's plug-in in HDF5_PLUGIN_PATH)"));
    }
}
