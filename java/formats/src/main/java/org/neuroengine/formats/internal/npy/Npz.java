package org.neuroengine.formats.internal.npy;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.tree.PackedBytes;
import org.neuroengine.formats.internal.tree.Value;
import org.neuroengine.formats.internal.tree.Values;
import org.neuroengine.formats.internal.tree.Variables;

/** A zip of {@code .npy} files. A zip cannot be read at a position, so an array is unpacked when it is first read. */
public final class Npz {
    private Npz() {}

    public static Recording open(Path path, ReadOptions options) throws IOException {
        Map<String, Supplier<Value>> arrays = new LinkedHashMap<>();
        try (ZipFile zip = new ZipFile(path.toFile())) {
            Limits.count(path, zip.size(), "arrays");
            List<? extends ZipEntry> entries =
                    zip.stream().filter(each -> each.getName().endsWith(".npy")).toList();
            for (ZipEntry entry : entries) {
                Npy.Header header;
                try (InputStream in = zip.getInputStream(entry)) {
                    header = Npy.Header.read(path, in);
                }
                Value value = header.value(PackedBytes.whole(path, entry.getSize(), () -> checked(path, entry)));
                arrays.put(entry.getName().replaceFirst("\\.npy$", ""), () -> value);
            }
        } catch (ZipException | IllegalArgumentException e) {
            throw new BadInputException("%s: this is not a whole .npz file. Save it with numpy.savez.", path);
        }
        return Variables.open(path, "npz", new Values.Fields(arrays), options);
    }

    /** Fails on closing, if what was read is not what was written. */
    private static InputStream checked(Path path, ZipEntry entry) throws IOException {
        ZipFile zip = new ZipFile(path.toFile());
        CheckedInputStream summed = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        return new FilterInputStream(summed) {
            @Override
            public void close() throws IOException {
                zip.close();
                if (summed.getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("its checksum is wrong, so it is damaged");
                }
            }
        };
    }
}
