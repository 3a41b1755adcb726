package org.neuroengine.speech.internal.training;

import java.util.List;

/** The width of each subject's features, and the subject of each recording day that has a layer. */
public record Sensors(List<Integer> widths, List<Integer> days) {
    public static Sensors of(int width) {
        return new Sensors(List.of(width), List.of());
    }
}
