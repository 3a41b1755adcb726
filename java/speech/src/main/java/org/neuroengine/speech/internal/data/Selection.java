package org.neuroengine.speech.internal.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** Keeps the recordings of one task, one acquisition and the like. */
final class Selection {
    private Selection() {}

    /**
     * The user's choices hold, and then the description's, of which it is told.
     *
     * @param usual a description's, which give way where nothing has them
     */
    static List<Item> apply(
            List<Item> all, Map<String, String> asked, Map<String, String> usual, Object data, Context context) {
        List<Item> items = all;
        for (Map.Entry<String, String> choice : new TreeMap<>(asked).entrySet()) {
            List<String> values = values(items, choice.getKey());
            if (values.isEmpty()) {
                context.notice(
                        "%s: no recording's name gives its %s, so choosing one does nothing.", data, choice.getKey());
                continue;
            }
            items = having(items, choice.getKey(), choice.getValue());
            if (items.isEmpty()) {
                throw new BadInputException(
                        "%s: no recording has the %s %s. %s",
                        data, choice.getKey(), choice.getValue(), Names.suggest(choice.getValue(), values));
            }
        }
        for (Map.Entry<String, String> choice : usual.entrySet()) {
            String column = Event.columnName(choice.getKey());
            List<Item> kept = having(items, column, choice.getValue());
            List<String> others = new ArrayList<>(values(items, column));
            others.removeIf(choice.getValue()::equalsIgnoreCase);
            if (asked.containsKey(column) || kept.size() == items.size()) {
                continue;
            }
            if (kept.isEmpty() && others.size() != 1) {
                throw new BadInputException(
                        "%s: no recording has the %s %s. Correct choose: they have %s.",
                        data, column, choice.getValue(), others.isEmpty() ? "none" : Names.list(others));
            }
            String setting = column.matches("task|acquisition") ? "--" + column : "the description's choose";
            if (kept.isEmpty()) {
                context.notice("Taking the %s %s, since there is no %s.", column, others.get(0), choice.getValue());
            } else {
                context.notice(
                        "Taking the %s %s and not %s; %s chooses another.",
                        column,
                        choice.getValue(),
                        others.isEmpty() ? "those without one" : Names.list(others),
                        setting);
                items = kept;
            }
        }
        return items;
    }

    private static List<Item> having(List<Item> items, String column, String value) {
        return items.stream()
                .filter(item -> item.column(column).equalsIgnoreCase(value))
                .toList();
    }

    private static List<String> values(List<Item> items, String column) {
        TreeSet<String> values = new TreeSet<>(Names.NATURAL);
        items.forEach(item -> values.add(item.column(column)));
        values.remove("");
        return List.copyOf(values);
    }

    /** A model has one input layer for a subject, and two amplifiers at once would put one sentence on both sides of a split. */
    static void requireOneAcquisition(List<Item> items, Function<Item, List<String>> channels) {
        Map<String, Item> firsts = new HashMap<>();
        for (Item item : items) {
            Item first = firsts.computeIfAbsent(item.column("subject"), subject -> item);
            if (!first.column("acquisition").equals(item.column("acquisition"))
                    && !channels.apply(item).containsAll(channels.apply(first))) {
                throw new BadInputException(
                        "%s: it has other channels than %s. Choose one with --acquisition: %s.",
                        item.shown(), first.name(), Names.list(values(items, "acquisition")));
            }
        }
    }
}
