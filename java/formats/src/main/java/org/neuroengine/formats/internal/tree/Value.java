package org.neuroengine.formats.internal.tree;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.neuroengine.formats.internal.Recording;

/**
 * Something in a MAT, HDF5 or NumPy file. Nothing is read until it is asked for, so a value that cannot be understood
 * troubles nobody else. A value lasts until its {@link Reader} returns, and its {@link Numbers} last for good.
 */
public interface Value {
    /** What a value is, which says which of its methods give anything. */
    enum Kind {
        /** Real numbers or logicals. */
        NUMBERS,
        /** A string, the rows of a character matrix, or an array of strings. */
        TEXT,
        /** The file itself, a single struct or a group. */
        FIELDS,
        /** A cell array or a struct array. */
        LIST,
        OTHER
    }

    /** Makes a recording of a file's root. */
    @FunctionalInterface
    interface Reader {
        Recording read(Value root) throws IOException;
    }

    Kind kind();

    /** For messages, after "is": {@code complex}, {@code of class logical}. Empty for plain numbers. */
    String nature();

    /** Of its fields, members and attributes. */
    default List<String> names() {
        return List.of();
    }

    default Optional<Value> field(String name) {
        return Optional.empty();
    }

    /** How many elements a list has. */
    default int size() {
        return 0;
    }

    /** Counted from 0, in the order in which the file's writer counts them. */
    default Value element(int index) {
        throw new IndexOutOfBoundsException(index);
    }

    /** Its strings, or one for each element of a list of strings, without their padding. None for anything else. */
    default List<String> texts() {
        return List.of();
    }

    default Optional<Numbers> numbers() {
        return Optional.empty();
    }

    /** NaN unless it is a single number. */
    default double number() {
        return numbers()
                .filter(all -> all.count() == 1)
                .map(one -> one.values()[0])
                .orElse(Double.NaN);
    }
}
