package org.neuroengine.formats.internal.npy;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Variables;
import org.neuroengine.formats.internal.binary.BinaryFile;

/** A zip of {@code .npy} files. A zip cannot be read at a position, so the chosen one is unpacked to a temporary file when first read. */
public final class Npz implements Recording {
    private final Path path;
    private final String entry;
    private final Npy.Header header;
    private final boolean channelByTime;
    private final Contents contents;
    private @Nullable Recording unpacked;

    private Npz(Path path, String entry, Npy.Header header, boolean channelByTime) {
        this.path = path;
        this.entry = entry;
        this.header = header;
        this.channelByTime = channelByTime;
        contents = header.contents(path, channelByTime, List.of());
    }

    public static Recording open(Path path, ReadOptions options) throws IOException {
        List<Variables.Variable> variables = new ArrayList<>();
        try (ZipFile zip = new ZipFile(path.toFile())) {
            for (ZipEntry entry : zip.stream()
                    .filter(each -> each.getName().endsWith(".npy"))
                    .limit(Limits.CHANNELS)
                    .toList()) {
                Npy.Header header = Npy.Header.read(path, zip.getInputStream(entry));
                if (header.type() != null
                        && (double) header.size(0)
                                        * header.size(1)
                                        * header.type().bytes()
                                > entry.getSize()) {
                    throw new EOFException();
                }
                variables.add(new Variables.Variable(
                        entry.getName().replaceFirst("\\.npy$", ""),
                        header.shape(),
                        header.type() == null ? "not plain real numbers" : "",
                        channelByTime -> new Npz(path, entry.getName(), header, channelByTime)));
            }
        } catch (ZipException | IllegalArgumentException e) {
            throw new BadInputException("%s: this is not a whole .npz file. Save it with numpy.savez.", path);
        }
        return Variables.open(path, "npz", variables, options);
    }

    @Override
    public Contents contents() {
        return contents;
    }

    private Recording unpacked() {
        if (unpacked == null) {
            try (ZipFile zip = new ZipFile(path.toFile())) {
                ZipEntry packed = zip.getEntry(entry);
                Path copy = Files.createTempFile("neuroengine-", ".npy");
                try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(packed), new CRC32());
                        OutputStream out = Files.newOutputStream(copy)) {
                    in.transferTo(out);
                    if (in.getChecksum().getValue() != packed.getCrc()) {
                        throw new ZipException("its checksum is wrong, so it is damaged");
                    }
                    unpacked = BinaryFile.open(copy, file -> header.over(file, contents, channelByTime));
                } finally {
                    Files.delete(copy); // it lasts while it is open
                }
            } catch (IOException e) {
                throw BadInputException.reading(path, e);
            }
        }
        return unpacked;
    }

    @Override
    public float[] read(int[] channels, long from, int count) {
        return unpacked().read(channels, from, count);
    }

    @Override
    public double first() {
        return unpacked().first();
    }

    @Override
    public void close() {
        if (unpacked != null) {
            unpacked.close();
        }
    }
}
