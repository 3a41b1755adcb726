package org.neuroengine.formats.internal.mat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.hdf5.Hdf5Tree;
import org.neuroengine.formats.internal.tree.Value;

/** A MAT file of version 5 or later. */
public final class Mat {
    private Mat() {}

    /** Hands the file's variables to a reader, whatever its version. */
    public static Recording read(Path path, Value.Reader reader) throws IOException {
        String header;
        try (InputStream in = Files.newInputStream(path)) {
            header = new String(in.readNBytes(Mat5.HEADER_BYTES), StandardCharsets.ISO_8859_1);
        }
        if (header.startsWith("\u0089HDF") || header.endsWith("\0\2IM") || header.endsWith("\2\0MI")) {
            return Hdf5Tree.read(path, true, reader);
        }
        if (!header.endsWith("IM") && !header.endsWith("MI")) {
            throw new BadInputException("%s: this is not a MAT file of version 5 or later.", path);
        }
        try {
            return reader.read(Mat5.root(path, header.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN));
        } catch (IndexOutOfBoundsException e) {
            throw new BadInputException("%s: this MAT file is damaged or cut short (an element is too short).", path);
        }
    }
}
