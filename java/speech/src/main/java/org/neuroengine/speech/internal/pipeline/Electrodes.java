package org.neuroengine.speech.internal.pipeline;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.speech.internal.support.settings.Names;

/** The channels that a model was given, in the grid's order, and those of them that it does not read. */
public record Electrodes(
        List<String> names,
        List<Site> sites,
        List<String> excluded,
        @Nullable Grid grid) {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,6})(?:-(\\d{1,6}))?");

    public List<String> used() {
        return names.stream().filter(name -> !excluded.contains(name)).toList();
    }

    /** Each item is a name, in any case if that is unambiguous; else a position from 1, or a range such as 1-64. */
    static List<String> find(List<String> items, List<String> present, Path file) {
        Set<String> found = new LinkedHashSet<>();
        for (String item : items) {
            List<String> alike = present.stream().filter(item::equalsIgnoreCase).toList();
            Matcher range = RANGE.matcher(item);
            int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
            int last = first > 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
            if (alike.contains(item) || alike.size() == 1) {
                found.add(alike.contains(item) ? item : alike.get(0));
            } else if (first >= 1 && first <= last && last <= present.size()) {
                found.addAll(present.subList(first - 1, last));
            } else {
                throw new BadInputException("%s: there is no channel %s. %s", file, item, Names.suggest(item, present));
            }
        }
        return List.copyOf(found);
    }
}
