package org.neuroengine.formats.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A value and the way to it from the file's root.
 *
 * @param name such as {@code tx1{3}} or {@code trial_0002/input_features}
 * @param address the same, with a star wherever it is one of a run of trials
 * @param key what the stars stand for; empty if there are none
 */
record Member(
        String name,
        String address,
        String key,
        Value value,
        char separator,
        @Nullable Member parent) {
    static Member root(Value value, char separator) {
        return new Member("", "", "", value, separator, null);
    }

    Optional<Member> field(String field) {
        return field(field, field);
    }

    /** {@code pattern} has a star if the field is one of a run. */
    Optional<Member> field(String field, String pattern) {
        String joint = name.isEmpty() ? "" : String.valueOf(separator);
        String longer = field.equals(pattern) ? key : key + "/" + field;
        return value.field(field)
                .map(found ->
                        new Member(name + joint + field, address + joint + pattern, longer, found, separator, this));
    }

    /** Its name counts from 1, as MATLAB does. */
    Member element(int index, boolean ofRun) {
        String place = "{" + (index + 1) + "}";
        return new Member(
                name + place,
                address + (ofRun ? "{*}" : place),
                ofRun ? key + place : key,
                value.element(index),
                separator,
                this);
    }

    List<Member> elements() {
        List<Member> elements = new ArrayList<>();
        for (int i = 0; i < value.size(); i++) {
            elements.add(element(i, true));
        }
        return elements;
    }

    boolean isOfRun() {
        return !key.isEmpty();
    }

    /** Its own name, without the way to it. */
    String lastName() {
        String plain = address.replaceAll("\\{[*\\d]+}", "");
        return plain.substring(plain.lastIndexOf(separator) + 1);
    }
}
