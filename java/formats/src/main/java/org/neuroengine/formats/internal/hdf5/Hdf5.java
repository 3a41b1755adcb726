package org.neuroengine.formats.internal.hdf5;

import static java.util.Objects.requireNonNullElse;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.text.Numerals;

/** Reads the small things in an HDF5 file, whichever way a writer chose to store them. */
public final class Hdf5 {
    private static final int MAX_DEPTH = 8;

    static {
        Filters.install();
    }

    private Hdf5() {}

    /** Makes a recording of an open file. */
    @FunctionalInterface
    public interface Parser {
        Recording parse(HdfFile file) throws IOException;
    }

    /** The library reports damage with exceptions of any kind. */
    public static Recording open(Path path, Parser parser) throws IOException {
        try (HdfFile file = new HdfFile(path)) {
            return parser.parse(file);
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            throw damaged(path, e);
        }
    }

    static BadInputException damaged(Path path, Throwable e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            Optional<BadInputException> filter = Filters.refusal(path, String.valueOf(cause.getMessage()));
            if (filter.isPresent()) {
                return filter.get();
            }
            if (cause instanceof UnsupportedHdfException) {
                return new BadInputException(
                        "%s: it uses a part of HDF5 that cannot be read here (%s). Save it again with current tools,"
                                + " in their default format: in h5py, without libver=\"latest\".",
                        path, String.valueOf(cause.getMessage()));
            }
        }
        return e instanceof BadInputException known
                ? known
                : new BadInputException(
                        "%s: this is not a whole, readable HDF5 file (%s).",
                        path, requireNonNullElse(e.getMessage(), e.getClass().getSimpleName()));
    }

    /** Everything under a group, in order of path. Links are not followed. */
    public static Stream<Node> descendants(Group group) {
        return descendants(group, 0).sorted(Comparator.comparing(Node::getPath));
    }

    private static Stream<Node> descendants(Group group, int depth) {
        return group.getChildren().values().stream()
                .filter(node -> !node.isLink()
                        && !node.getName().startsWith("#")
                        && !node.getName().equals("specifications"))
                .flatMap(node -> node instanceof Group inner && depth < MAX_DEPTH
                        ? Stream.concat(Stream.of(node), descendants(inner, depth + 1))
                        : Stream.of(node));
    }

    /** Follows a path of names, and any link on it. */
    public static <T extends Node> Optional<T> find(Node start, String path, Class<T> kind) {
        Node node = start;
        for (String name : path.split("/", -1)) {
            node = node instanceof Group group ? group.getChildren().get(name) : null;
            node = Links.target(node);
        }
        return Optional.ofNullable(node).filter(kind::isInstance).map(kind::cast);
    }

    /** The values of a dataset under a node; none if it is absent. */
    public static List<Object> values(Node node, String path) {
        return find(node, path, Dataset.class)
                .map(dataset -> {
                    Limits.count(node.getFileAsPath(), dataset.getSize(), "values in " + path);
                    return Elements.of(dataset);
                })
                .orElse(List.of());
    }

    public static String text(Node node, String attribute) {
        Attribute found = node.getAttribute(attribute);
        return found == null
                ? ""
                : Elements.of(found).stream().map(String::valueOf).collect(Collectors.joining(" "));
    }

    public static double number(Node node, String attribute, double otherwise) {
        Attribute found = node.getAttribute(attribute);
        return found == null || found.isEmpty()
                ? otherwise
                : number(flat(found.getData()).get(0));
    }

    /** NaN for what is no number. */
    public static double number(Object value) {
        return value instanceof Number number ? number.doubleValue() : Numerals.POINT.parse(value.toString());
    }

    /** The elements of a scalar or of arrays of any depth. */
    public static List<Object> flat(@Nullable Object data) {
        if (data == null || !data.getClass().isArray()) {
            return data == null ? List.of() : List.of(data);
        }
        return IntStream.range(0, Array.getLength(data))
                .boxed()
                .flatMap(i -> flat(Array.get(data, i)).stream())
                .toList();
    }
}
