package org.neuroengine.speech.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.description.Description;
import org.neuroengine.speech.internal.data.description.Filter;
import org.neuroengine.speech.internal.data.description.Part;

/** Applies a description to the rows of one recording: which of them are trials, whose they are, and their part. */
final class Labelling {
    private final Description description;
    private final Item item;
    private final Rows rows;
    private final Session columns;
    private final Session usual;
    private final @Nullable ListedSplit split;

    /** {@code columns} has the names of those that give a session, and {@code usual} holds where one is empty. */
    Labelling(
            Description description,
            @Nullable ListedSplit split,
            Item item,
            Rows rows,
            Session columns,
            Session usual) {
        this.description = description;
        this.columns = columns;
        this.item = item;
        this.rows = rows;
        this.usual = usual;
        this.split = split;
    }

    /** Why a row is no trial, in words that follow "Leaving out"; empty if it is one. */
    String objection(int index) {
        if (item.part() == Part.UNLABELLED) {
            return "";
        }
        if (!description.rest().columns().isEmpty() && holds(description.rest(), "a column of rest", index)) {
            return TrialList.REST;
        }
        if (!holds(description.only(), "a column of only", index)) {
            return "trials whose " + String.join(" or ", description.only().columns())
                    + " is not as the description asks";
        }
        return part(index).isEmpty() ? "trials that the published split neither trains nor tests on" : "";
    }

    private boolean holds(Filter filter, String key, int index) {
        filter.columns().forEach(column -> rows.required(column, key));
        return filter.holdsFor(rows.row(index));
    }

    private Optional<Part> part(int index) {
        if (split == null) {
            return Optional.of(item.part());
        }
        split.rule().columns().forEach(column -> rows.required(column, "a column of test_list"));
        return split.partOf(rows.row(index));
    }

    /** So that a missing column is one problem, and not one for each trial. */
    void requireColumns() {
        cell(columns.subject(), "subject", 0, "");
        cell(columns.day(), "day", 0, "");
        cell(columns.task(), "task", 0, "");
        cell(columns.block(), "block", 0, "");
    }

    Session session(int index) {
        String block = cell(columns.block(), "block", index, usual.block());
        if (block.isEmpty()) {
            throw new BadInputException(
                    "%s: trial %d has no %s to give its block.", item.shown(), index + 1, columns.block());
        }
        return new Session(
                cell(columns.subject(), "subject", index, usual.subject()),
                cell(columns.day(), "day", index, usual.day()),
                cell(columns.task(), "task", index, usual.task()),
                Split.blockName(block));
    }

    private String cell(String column, String key, int index, String otherwise) {
        return column.isEmpty() ? otherwise : rows.required(column, key).get(index);
    }

    /** With its part and its phonemes. The unlabelled part has no text, whatever its files hold in that place. */
    Trial complete(Trial trial, int index) {
        if (item.part() == Part.UNLABELLED) {
            return trial.withText("").published(Part.UNLABELLED, List.of());
        }
        return trial.published(part(index).orElseThrow(), targets(index, trial.place()));
    }

    /** None where the column is missing, as it is from a copy that kept only the text. */
    private List<String> targets(int index, String place) {
        Description.Targets rule = description.targets();
        UnaryOperator<String> row = rows.row(index);
        if (rule == null || row.apply(rule.column()).isEmpty()) {
            return List.of();
        }
        List<String> cells = List.of(row.apply(rule.column()).split("\\s+", -1));
        if (rule.symbols().isEmpty()) {
            return cells;
        }
        List<String> symbols = new ArrayList<>();
        for (String cell : cells.subList(0, cells.contains("0") ? cells.indexOf("0") : cells.size())) {
            int number = cell.matches("\\d{1,6}") ? Integer.parseInt(cell) : 0;
            if (number < 1 || number > rule.symbols().size()) {
                throw new BadInputException(
                        "%s: its %s holds %s, and the description has symbols for 1 to %d.",
                        place, rule.column(), cell, rule.symbols().size());
            }
            symbols.add(rule.symbols().get(number - 1));
        }
        return symbols;
    }
}
