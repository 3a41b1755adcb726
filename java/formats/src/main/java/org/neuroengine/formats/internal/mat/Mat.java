package org.neuroengine.formats.internal.mat;

import io.jhdf.api.Dataset;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Variables;
import org.neuroengine.formats.internal.binary.Scale;
import org.neuroengine.formats.internal.hdf5.Hdf5;
import org.neuroengine.formats.internal.hdf5.Hdf5Recording;

/** A numeric variable or field of a MAT file. */
public final class Mat {
    private Mat() {}

    public static Recording open(Path path, ReadOptions options) throws IOException {
        String header;
        try (InputStream in = Files.newInputStream(path)) {
            header = new String(in.readNBytes(128), StandardCharsets.ISO_8859_1);
        }
        if (header.startsWith("\u0089HDF") || header.endsWith("\0\2IM") || header.endsWith("\2\0MI")) {
            return Hdf5.open(
                    path,
                    file -> Variables.open(
                            path,
                            "mat",
                            Hdf5.descendants(file)
                                    .filter(Dataset.class::isInstance)
                                    .map(node -> variable(path, (Dataset) node))
                                    .toList(),
                            options));
        }
        if (!header.endsWith("IM") && !header.endsWith("MI")) {
            throw new BadInputException("%s: this is not a MAT file of version 5 or later.", path);
        }
        return Mat5Variables.open(path, options);
    }

    /** MATLAB stores columns first, so HDF5 lists the axes in reverse. */
    private static Variables.Variable variable(Path path, Dataset dataset) {
        long[] stored = dataset.getDimensionsAsLong();
        long[] shape = IntStream.range(0, stored.length)
                .mapToLong(i -> stored[stored.length - 1 - i])
                .toArray();
        String kind = Hdf5.text(dataset, "MATLAB_class");
        String obstacle = dataset.getAttribute("MATLAB_empty") != null
                ? "empty"
                : kind.matches("char|cell|logical")
                        ? "of class " + kind
                        : dataset.isCompound() ? "complex" : Hdf5Recording.type(dataset) == null ? "not numbers" : "";
        return new Variables.Variable(
                dataset.getPath().substring(1).replace('/', '.'), shape, obstacle, channelByTime -> {
                    int count = Limits.channels(path, shape.length < 2 ? 1 : shape[channelByTime ? 0 : 1]);
                    Contents contents = Contents.of(
                            "mat", Channel.numbered(count, Double.NaN, dataset.getSize() / count), List.of());
                    return Hdf5Recording.of(
                            dataset,
                            channelByTime || shape.length < 2,
                            contents,
                            Collections.nCopies(count, Scale.NONE));
                });
    }
}
