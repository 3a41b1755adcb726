package org.neuroengine.formats.internal.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.links.ExternalLink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;

/** Follows HDF5's links, within a file and to others. */
public final class Links {
    private static final int MAX_HOPS = 16;

    private Links() {}

    public static boolean isExternal(Node node) {
        return node instanceof ExternalLink;
    }

    /** What a node stands for; null for a link to nothing in its own file. A link to a file that is gone is refused. */
    public static @Nullable Node target(@Nullable Node start) {
        Node node = start;
        for (int hops = 0; node instanceof Link link; hops++) {
            if (hops == MAX_HOPS) {
                throw new BadInputException("%s: its link %s leads in a circle.", link.getFileAsPath(), link.getPath());
            }
            node = link instanceof ExternalLink ? external(link) : link.isBrokenLink() ? null : link.getTarget();
        }
        return node;
    }

    /** The library gives the target as FILE:PATH. The other file is closed with the one that links to it. */
    private static Node external(Link link) {
        String target = link.getTargetPath();
        int colon = target.lastIndexOf(":/") > 1 ? target.lastIndexOf(":/") : target.lastIndexOf(':');
        HdfFile other = new HdfFile(locate(link, target.substring(0, colon)));
        link.getHdfFile().addExternalFile(other);
        return other.getByPath(target.substring(colon + 1));
    }

    /** Where the link says, or else under the same name beside the linking file, as after both have been moved. */
    private static Path locate(Link link, String stated) {
        Path file = link.getFileAsPath();
        String slashed = stated.replace('\\', '/');
        for (String name : List.of(slashed, slashed.substring(slashed.lastIndexOf('/') + 1))) {
            if (Files.isRegularFile(file.resolveSibling(name))) {
                return file.resolveSibling(name);
            }
        }
        throw new BadInputException(
                "%s: its %s is kept in the file %s, which is not there. Put that file beside it.",
                file, link.getPath(), stated);
    }
}
