package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.tree.Address;
import org.neuroengine.formats.internal.tree.Epochs;

/** Finds the trial inside a file that a row of a table means: by its series, by its number, or by the order of the rows. */
final class EpochFinder {
    private final Path table;
    private final Catalogue catalogue;
    private final String column;

    /** What the column counts from. */
    private final int first;

    private final Map<Epochs, Map<String, Epochs.Epoch>> byName = new IdentityHashMap<>();
    private final Map<List<Table.Row>, Map<String, List<Table.Row>>> byNumber = new IdentityHashMap<>();

    /** {@code fellows} are the rows that mean the same trial, this one among them. */
    record Pointed(Listing listing, Epochs.Epoch epoch, List<Table.Row> fellows) {}

    /** The column trial counts from 1, unless it holds a 0. The column index counts from 0. */
    EpochFinder(Path file, Table rows, Catalogue catalogue) {
        table = file;
        this.catalogue = catalogue;
        column = rows.columns().contains("trial") ? "trial" : "index";
        boolean hasZero = rows.rows().stream()
                .anyMatch(row -> Split.blockName(row.text(column)).equals("0"));
        first = column.equals("index") || hasZero ? 0 : 1;
    }

    /** None for a continuous recording. {@code fellows} are the rows with the same recording and series. */
    Optional<Pointed> find(Table.Row row, Listing listing, List<Table.Row> fellows) {
        Optional<Pointed> named = bySeries(listing, fellows);
        Epochs epochs = named.isPresent() ? null : catalogue.entry(listing).epochs();
        if (epochs == null) {
            return named;
        }
        List<Epochs.Epoch> trials = epochs.trials();
        if (!row.text(column).isEmpty()) {
            return Optional.of(
                    new Pointed(listing, trials.get(number(row, listing, trials.size())), alike(row, fellows)));
        }
        if (fellows.stream().anyMatch(fellow -> !fellow.text(column).isEmpty())) {
            throw new BadInputException(
                    "%s: it has no %s, though other rows of %s do.", row.place(), column, listing.name());
        }
        if (trials.size() == 1) {
            return Optional.of(new Pointed(listing, trials.get(0), fellows));
        }
        if (fellows.size() != trials.size()) {
            throw new BadInputException(
                    "%s: %s holds %d trials, and %d rows name it. Give a row for each, or a column trial that counts from 1.",
                    table, listing.name(), trials.size(), fellows.size());
        }
        catalogue.notice(table, "its rows are taken as each file's trials in order; a column trial gives another");
        return Optional.of(new Pointed(listing, trials.get(fellows.indexOf(row)), List.of(row)));
    }

    private int number(Table.Row row, Listing listing, int count) {
        double number = row.number(column).orElse(Double.NaN);
        if (number != Math.rint(number) || number < first || number >= first + count) {
            throw new BadInputException(
                    "%s: there is no %s %s in %s, which has %d to %d.",
                    row.place(), column, row.text(column), listing.name(), first, first + count - 1);
        }
        if (first == 0 && column.equals("trial")) {
            catalogue.notice(table, "its column trial holds a 0, so it is counted from 0");
        }
        return (int) number - first;
    }

    private List<Table.Row> alike(Table.Row row, List<Table.Row> fellows) {
        Map<String, List<Table.Row>> groups = byNumber.computeIfAbsent(fellows, absent -> new HashMap<>());
        if (groups.isEmpty()) {
            for (Table.Row fellow : fellows) {
                groups.computeIfAbsent(Split.blockName(fellow.text(column)), number -> new ArrayList<>())
                        .add(fellow);
            }
        }
        return groups.getOrDefault(Split.blockName(row.text(column)), List.of(row));
    }

    /**
     * A series that names one of a run of trials is looked up in that run, which is read once for all rows and shows
     * which axis is time. Numbered variables of MAT and npz files may well be whole blocks, and are left as they are.
     */
    private Optional<Pointed> bySeries(Listing listing, List<Table.Row> fellows) {
        String series = listing.series();
        String extension = FileNames.extension(listing.file());
        boolean indexed = extension.matches("mat|npz") && series.matches(".*[{(\\[].*");
        Optional<String> run = indexed || extension.matches("h5|hdf5") ? Address.ofRun(series) : Optional.empty();
        if (run.isEmpty()) {
            return Optional.empty();
        }
        Listing whole = listing.reading(listing.options().withSeries(run.get()), "");
        Epochs epochs;
        try {
            epochs = catalogue.entry(whole).epochs();
        } catch (BadInputException e) {
            return Optional.empty(); // they are no run, so this one is read by itself
        }
        if (epochs == null) {
            return Optional.empty();
        }
        String wanted = Address.plain(series.split("[+:](?![})\\]])", -1)[0].strip());
        return Optional.ofNullable(
                        byName.computeIfAbsent(epochs, EpochFinder::names).get(wanted))
                .map(epoch -> new Pointed(whole, epoch, fellows));
    }

    /** Each under its array's address, and under that of the group or struct that holds it. */
    private static Map<String, Epochs.Epoch> names(Epochs epochs) {
        Map<String, Epochs.Epoch> names = new HashMap<>();
        for (Epochs.Epoch epoch : epochs.trials()) {
            String name = Address.plain(epoch.name());
            names.put(name, epoch);
            names.putIfAbsent(name.replaceFirst("/[^/\\d{]*$", ""), epoch);
        }
        return names;
    }
}
