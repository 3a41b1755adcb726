package org.neuroengine.formats.internal;

import java.util.Locale;

/** A unit as files spell it. Every voltage becomes volts, and anything else stays as it is. */
public record Unit(String name, double factor) {
    public static Unit of(String spelt) {
        String text = spelt.replace('\u00A0', ' ').trim();
        double factor = switch (text.toLowerCase(Locale.ROOT).replaceFirst("volts?$", "v")) {
            case "v" -> 1;
            case "mv", "milliv" -> 1e-3;
            case "uv", "µv", "μv", "microv" -> 1e-6;
            case "nv", "nanov" -> 1e-9;
            default -> 0;
        };
        return factor == 0 ? new Unit(text, 1) : new Unit("V", factor);
    }
}
