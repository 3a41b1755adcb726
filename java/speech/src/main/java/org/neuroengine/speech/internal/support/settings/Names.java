package org.neuroengine.speech.internal.support.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.neuroengine.speech.internal.support.scoring.Alignment;

/** Ordering, listing and guessing the names that people type. */
public final class Names {
    /** B2 before B10. */
    public static final Comparator<String> NATURAL =
            Comparator.comparing(Names::padded).thenComparing(Comparator.naturalOrder());

    private static final Pattern DIGITS = Pattern.compile("\\d+");
    private static final int LISTED = 12;

    private Names() {}

    private static String padded(String name) {
        return DIGITS.matcher(name.toLowerCase(Locale.ROOT))
                .replaceAll(digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
    }

    /** With commas, and cut short if long. */
    public static String list(Collection<?> names) {
        String some = names.stream().limit(LISTED).map(String::valueOf).collect(Collectors.joining(", "));
        return names.size() > LISTED ? some + " and " + (names.size() - LISTED) + " more" : some;
    }

    /** A sentence that offers the nearest known name, or all of them if none is near. */
    public static String suggest(String typed, Collection<String> known) {
        ToIntFunction<String> distance = name -> distance(letters(typed), letters(name));
        return known.stream()
                .min(Comparator.comparingInt(distance))
                .filter(name -> distance.applyAsInt(name) <= Math.max(2, typed.length() / 3) || name.contains(typed))
                .map(name -> "Did you mean " + name + "?")
                .orElse("There are " + list(known.stream().sorted(NATURAL).toList()) + ".");
    }

    private static List<Integer> letters(String name) {
        return name.toLowerCase(Locale.ROOT).chars().limit(100).boxed().toList();
    }

    private static int distance(List<Integer> a, List<Integer> b) {
        return Alignment.errors(a, b);
    }
}
