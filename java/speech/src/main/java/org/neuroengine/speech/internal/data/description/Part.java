package org.neuroengine.speech.internal.data.description;

import java.util.Locale;
import java.util.Optional;

/** A trial's place in the split that a data set was published with. */
public enum Part {
    /** There is no such split. */
    NONE,
    TRAIN,
    TEST,
    /** Published without text, as for a competition. */
    UNLABELLED;

    /** In any case. The empty name is {@link #NONE}. */
    public static Optional<Part> named(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "" -> Optional.of(NONE);
            case "train" -> Optional.of(TRAIN);
            case "test" -> Optional.of(TEST);
            case "unlabelled", "unlabeled" -> Optional.of(UNLABELLED);
            default -> Optional.empty();
        };
    }

    /** Train, test or empty. */
    public String label() {
        return this == TRAIN || this == TEST ? name().toLowerCase(Locale.ROOT) : "";
    }
}
