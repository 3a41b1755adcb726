package org.neuroengine.speech.internal.support.settings;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The settings that a part of the program reads, as a recipe has it set up. A name is a dotted key, or a section for all its keys. */
public final class Reads {
    private final List<String> read = new ArrayList<>();
    private final Map<String, String> exceptions = new LinkedHashMap<>();
    private final String otherwise;

    /** {@code otherwise} says why any key that is not added does nothing. */
    public Reads(String otherwise) {
        this.otherwise = otherwise;
    }

    public Reads add(String... names) {
        read.addAll(List.of(names));
        return this;
    }

    /** Where the condition holds, these are not read after all. */
    public Reads unless(boolean condition, String reason, String... names) {
        for (int i = 0; condition && i < names.length; i++) {
            exceptions.putIfAbsent(names[i], reason);
        }
        return this;
    }

    /** Empty if the key is read. */
    public Optional<String> whyNot(String key) {
        String section = key.substring(0, key.indexOf('.'));
        if (!read.contains(key) && !read.contains(section)) {
            return Optional.of(otherwise);
        }
        return Optional.ofNullable(exceptions.getOrDefault(key, exceptions.get(section)));
    }
}
