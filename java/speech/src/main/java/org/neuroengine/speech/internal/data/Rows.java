package org.neuroengine.speech.internal.data;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.tree.TrialColumns;
import org.neuroengine.speech.internal.support.settings.Names;

/** All that is said about the trials of one recording, by column: beside the file, in its events, in its path or among its variables. */
final class Rows {
    private final Item item;
    private final int count;
    private final List<Map<String, String>> beside;
    private final List<Event> events;
    private final TrialColumns inside;
    private final Map<String, Optional<List<String>>> read = new HashMap<>();

    /** Each list is empty or has an entry for each trial. */
    Rows(Item item, int count, List<Map<String, String>> beside, List<Event> events, TrialColumns inside) {
        this.item = item;
        this.count = count;
        this.beside = beside;
        this.events = events;
        this.inside = inside;
    }

    Optional<List<String>> column(String name) {
        return read.computeIfAbsent(Event.columnName(name), this::find);
    }

    private Optional<List<String>> find(String name) {
        if (beside.stream().anyMatch(row -> row.containsKey(name))) {
            return Optional.of(
                    beside.stream().map(row -> row.getOrDefault(name, "")).toList());
        }
        if (events.stream().anyMatch(event -> event.columns().containsKey(name))) {
            return Optional.of(events.stream().map(event -> event.column(name)).toList());
        }
        if (!events.isEmpty() && name.contains("/")) { // an NWB table's column; the events are already that table's
            return find(name.substring(name.indexOf('/') + 1));
        }
        if (item.columns().containsKey(name)) {
            return Optional.of(Collections.nCopies(count, item.column(name)));
        }
        return inside.cells(name);
    }

    /** {@code key} is the setting that names it. */
    List<String> required(String name, String key) {
        return column(name)
                .orElseThrow(() -> new BadInputException(
                        "%s: %s is %s, and its trials have no such column. %s",
                        item.shown(), key, name, names().isEmpty() ? "They have none." : Names.suggest(name, names())));
    }

    private Set<String> names() {
        Set<String> names = new LinkedHashSet<>(inside.names());
        beside.forEach(row -> names.addAll(row.keySet()));
        events.stream().limit(1).forEach(event -> names.addAll(event.columns().keySet()));
        names.addAll(item.columns().keySet());
        return names;
    }

    /** Gives a trial's cell of any column; empty if there is no such column. */
    UnaryOperator<String> row(int trial) {
        return name -> column(name).map(cells -> cells.get(trial)).orElse("");
    }
}
