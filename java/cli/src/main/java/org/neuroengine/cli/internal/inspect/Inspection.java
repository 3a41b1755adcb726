package org.neuroengine.cli.internal.inspect;

import java.util.Locale;

/** Findings that can also be put in words. */
public interface Inspection {
    String text();

    /** A line whose numbers never follow the locale. */
    static String line(String format, Object... values) {
        return String.format(Locale.ROOT, format, values)
                        .replaceAll("\\p{Cc}", " ")
                        .stripTrailing() + "\n";
    }
}
