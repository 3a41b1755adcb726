package org.neuroengine.engine;

import java.util.Locale;

/** Checks of arguments. A message names the op, the rule and what it got. */
final class Rule {
    private Rule() {}

    static void require(boolean holds, String message, Object... values) {
        if (!holds) {
            throw new IllegalArgumentException(String.format(Locale.ROOT, message, values));
        }
    }
}
