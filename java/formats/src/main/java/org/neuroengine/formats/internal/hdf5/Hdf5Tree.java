package org.neuroengine.formats.internal.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.tree.Bytes;
import org.neuroengine.formats.internal.tree.FileBytes;
import org.neuroengine.formats.internal.tree.Numbers;
import org.neuroengine.formats.internal.tree.Value;
import org.neuroengine.formats.internal.tree.Values;
import org.neuroengine.formats.internal.tree.Variables;

/**
 * An HDF5 file as a tree of values. MATLAB 7.3 is HDF5 with the axes in reverse, the class in an attribute, and the
 * elements of cells and struct arrays behind references.
 */
public final class Hdf5Tree {
    private static final String CLASS = "MATLAB_class";
    private static final String NUMERIC_CLASSES = "|double|single|u?int\\d+|logical|char";

    private final HdfFile file;
    private final Bytes bytes;
    private final boolean matlab;
    private final Map<Long, Node> referenced = new HashMap<>();

    private Hdf5Tree(HdfFile file, Bytes bytes, boolean matlab) {
        this.file = file;
        this.bytes = bytes;
        this.matlab = matlab;
    }

    /** A plain HDF5 file. */
    public static Recording open(Path path, ReadOptions options) throws IOException {
        return read(path, false, root -> Variables.open(path, "hdf5", root, options));
    }

    public static Recording read(Path path, boolean matlab, Value.Reader reader) throws IOException {
        return Hdf5.open(path, file -> reader.read(new Hdf5Tree(file, new FileBytes(path), matlab).value(file)));
    }

    private Value value(Node node) {
        if (node instanceof Link link) {
            return new Values.Other("a link to " + link.getTargetPath());
        }
        String kind = matlab ? Hdf5.text(node, CLASS) : "";
        if (node instanceof Group group) {
            return group(group, kind);
        }
        Dataset dataset = (Dataset) node;
        if (matlab && dataset.getAttribute("MATLAB_empty") != null) {
            return kind.equals("char") ? new Values.Text(() -> List.of("")) : Values.empty();
        }
        if (dataset.getDataType() instanceof Reference) {
            long[] addresses = addresses(dataset);
            return new Values.Elements(addresses.length, index -> at(addresses[index]));
        }
        Value value = kind.matches(NUMERIC_CLASSES) ? array(dataset, kind) : new Values.Other("of class " + kind);
        return matlab ? value : new Values.Annotated(value, new Values.Fields(attributes(dataset)));
    }

    private Value array(Dataset dataset, String kind) {
        if (dataset.getJavaType() == String.class) {
            return new Values.Text(() -> strings(dataset));
        }
        if (Hdf5Recording.type(dataset) == null) {
            return new Values.Other(matlab && dataset.isCompound() ? "complex" : "not plain real numbers");
        }
        if (dataset.getSize() == 0) {
            return Values.empty();
        }
        Numbers numbers = Hdf5Array.of(dataset, bytes, matlab);
        if (kind.equals("char")) {
            return new Values.Text(() -> rows(dataset, numbers));
        }
        return new Values.Array(numbers, kind.equals("logical") ? "of class logical" : "");
    }

    private List<String> strings(Dataset dataset) {
        Limits.count(bytes.file(), dataset.getSize(), "strings in " + dataset.getPath());
        return Elements.of(dataset).stream().map(String::valueOf).toList();
    }

    private List<String> rows(Dataset dataset, Numbers numbers) {
        Limits.count(bytes.file(), numbers.count() / 32, "lines of text in " + dataset.getPath());
        double[] codes = Hdf5Recording.doubles(dataset.getDataFlat());
        return Values.rows(Arrays.stream(codes).mapToInt(code -> (int) code).toArray(), (int) numbers.size(0));
    }

    private Value group(Group group, String kind) {
        if (matlab && group.getAttribute("MATLAB_sparse") != null) {
            return new Values.Other("sparse");
        }
        if (!kind.isEmpty() && !kind.equals("struct")) {
            return new Values.Other("of class " + kind);
        }
        Map<String, Node> children = new TreeMap<>(group.getChildren());
        children.keySet().removeIf(name -> name.startsWith("#"));
        if (kind.equals("struct")
                && !children.isEmpty()
                && children.values().stream().allMatch(Hdf5Tree::isColumn)) {
            return structArray(children);
        }
        Map<String, Supplier<Value>> members = matlab ? new LinkedHashMap<>() : attributes(group);
        children.forEach((name, child) -> members.put(name, () -> value(child)));
        return new Values.Fields(members);
    }

    /** A field of a struct array is like a cell, but has no class. */
    private static boolean isColumn(Node node) {
        return node instanceof Dataset dataset
                && dataset.getDataType() instanceof Reference
                && dataset.getAttribute(CLASS) == null;
    }

    private Value structArray(Map<String, Node> fields) {
        Map<String, long[]> columns = new LinkedHashMap<>();
        fields.forEach((name, field) -> columns.put(name, addresses((Dataset) field)));
        return new Values.Elements(columns.values().iterator().next().length, index -> {
            Map<String, Supplier<Value>> members = new LinkedHashMap<>();
            columns.forEach((name, addresses) -> members.put(name, () -> at(addresses[index])));
            return new Values.Fields(members);
        });
    }

    private long[] addresses(Dataset references) {
        Limits.count(bytes.file(), references.getSize(), "elements in " + references.getPath());
        return Hdf5.flat(references.getSize() == 0 ? null : references.getData()).stream()
                .mapToLong(address -> (Long) address)
                .toArray();
    }

    private Value at(long address) {
        if (referenced.isEmpty() && file.getChildren().get("#refs#") instanceof Group store) {
            store.getChildren().values().forEach(node -> referenced.put(node.getAddress(), node));
        }
        Node node = referenced.computeIfAbsent(address, file::getNodeByAddress);
        if (node == null) {
            throw new BadInputException("%s: a reference in it leads nowhere, so it is damaged.", bytes.file());
        }
        return value(node);
    }

    private static Map<String, Supplier<Value>> attributes(Node node) {
        Map<String, Supplier<Value>> members = new LinkedHashMap<>();
        new TreeMap<>(node.getAttributes()).forEach((name, found) -> members.put(name, () -> attribute(found)));
        return members;
    }

    private static Value attribute(Attribute attribute) {
        List<Object> values;
        try {
            values = Elements.of(attribute);
        } catch (RuntimeException e) { // the library has no type of its own for what it cannot read
            return new Values.Other("an attribute that cannot be read");
        }
        if (values.stream().allMatch(String.class::isInstance)) {
            return new Values.Text(() -> values.stream().map(String::valueOf).toList());
        }
        if (!values.stream().allMatch(Number.class::isInstance)) {
            return new Values.Other("neither text nor numbers");
        }
        double[] numbers = values.stream().mapToDouble(Hdf5::number).toArray();
        return new Values.Array(Numbers.of(new long[] {numbers.length}, numbers), "an attribute");
    }
}
