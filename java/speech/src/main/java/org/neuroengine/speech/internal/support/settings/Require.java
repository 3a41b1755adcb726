package org.neuroengine.speech.internal.support.settings;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks on a setting, whose messages go on from the name of its section. */
public final class Require {
    private Require() {}

    public static void within(String key, double value, double low, double high) {
        if (!(value >= low && value <= high)) {
            throw new IllegalArgumentException(
                    key + " must be from " + plain(low) + " to " + plain(high) + ", got " + plain(value));
        }
    }

    public static void oneOf(String key, @Nullable String value, String... choices) {
        if (!Arrays.asList(choices).contains(value)) {
            throw new IllegalArgumentException(
                    key + " must be one of " + String.join(", ", choices) + ", got " + value);
        }
    }

    /** Items may also be typed as one text with commas. */
    public static List<String> items(List<String> typed) {
        return typed.stream()
                .flatMap(text -> Stream.of(text.split(",")))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** Without an exponent or a needless ".0". */
    public static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }
}
