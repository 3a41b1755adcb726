package org.neuroengine.formats.internal.tree;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * What a file says about each of its trials, as columns of text: the fields and attributes of each trial, the variables
 * with an entry for each, and the single values that hold for all. Numbers are read when they are asked for.
 */
public final class TrialColumns {
    public static final TrialColumns NONE = new TrialColumns();

    private static final Pattern TEXT =
            Pattern.compile("(?i).*(text|sentence|transcript|label|word|utterance|prompt|cue|phrase).*");
    private static final Pattern OF_CHANNELS = Pattern.compile("(?i).*(chan|elec|feature).*");

    /** Of the numbers in one cell, such as a sentence's phonemes. */
    private static final int MAX_NUMBERS = 4096;

    /** By address. */
    private final Map<String, Column> columns = new LinkedHashMap<>();

    private record Column(String lastName, boolean isText, Supplier<List<String>> cells) {}

    private TrialColumns() {}

    public static boolean isNamedAsText(String name) {
        return TEXT.matcher(name).matches() && !OF_CHANNELS.matcher(name).matches();
    }

    /** The lengths of the lists that are named as labels. */
    static Set<Long> labelCounts(Collection<List<Member>> survey) {
        Set<Long> counts = new HashSet<>();
        for (List<Member> found : survey) {
            Member first = found.get(0);
            if (isNamedAsText(first.lastName())) {
                long numbers = first.value().numbers().map(Numbers::count).orElse(0L);
                counts.add(
                        first.isOfRun()
                                ? found.size()
                                : Math.max(numbers, first.value().texts().size()));
            }
        }
        return counts;
    }

    /** {@code signal} has a member for each of the trials, unless they lie in one array. */
    static TrialColumns of(Collection<List<Member>> survey, Candidate signal, int trials) {
        TrialColumns all = new TrialColumns();
        for (List<Member> found : survey) {
            Member first = found.get(0);
            if (first.isOfRun()) {
                all.addEach(first, aligned(found, signal, trials));
            } else if (first.value().size() == trials && isCell(first.value().element(0))) {
                all.addEach(first, first.elements().stream().map(Member::value).toList());
            } else {
                all.addWhole(first, trials);
            }
        }
        return all;
    }

    /** Within the signal's own run, a trial may lack a value. */
    private static List<Value> aligned(List<Member> found, Candidate signal, int trials) {
        String address = signal.first().address();
        String run = address.substring(0, address.lastIndexOf('*') + 1);
        if (run.isEmpty() || !found.get(0).address().startsWith(run)) {
            return found.size() == trials ? found.stream().map(Member::value).toList() : List.of();
        }
        Map<String, Value> byKey = new HashMap<>();
        found.forEach(member -> byKey.put(member.key(), member.value()));
        return signal.members().stream()
                .map(member -> byKey.getOrDefault(member.key(), Values.empty()))
                .toList();
    }

    private static boolean isCell(Value value) {
        Optional<Numbers> numbers = value.numbers();
        if (numbers.isEmpty()) {
            return !value.texts().isEmpty();
        }
        return numbers.get().count() == 0
                || (numbers.get().isVector() && numbers.get().count() <= MAX_NUMBERS);
    }

    private void addEach(Member first, List<Value> values) {
        List<Supplier<String>> cells = new ArrayList<>();
        boolean isText = false;
        for (Value value : values) {
            if (!isCell(value)) {
                return;
            }
            Numbers numbers = value.numbers().orElse(null);
            String text = String.join(" ", value.texts());
            cells.add(numbers == null ? () -> text : () -> spelt(numbers.values(), 0, (int) numbers.count()));
            isText |= numbers == null;
        }
        if (!cells.isEmpty()) {
            add(first, isText, () -> cells.stream().map(Supplier::get).toList());
        }
    }

    private void addWhole(Member member, int trials) {
        List<String> texts = member.value().texts();
        Numbers numbers = member.value().numbers().orElse(null);
        if (texts.size() == trials) {
            add(member, true, () -> texts);
        } else if (texts.size() == 1) {
            add(member, false, () -> Collections.nCopies(trials, texts.get(0)));
        } else if (numbers != null && numbers.count() == 1) {
            add(member, false, () -> Collections.nCopies(trials, spelt(numbers.values(), 0, 1)));
        } else if (numbers != null && numbers.rank() <= 2 && hasRowForEach(numbers, trials)) {
            add(member, false, () -> rows(numbers.values(), trials));
        }
    }

    private static boolean hasRowForEach(Numbers numbers, int trials) {
        return numbers.isVector()
                ? numbers.count() == trials
                : numbers.size(0) == trials && numbers.size(1) <= MAX_NUMBERS;
    }

    private static List<String> rows(double[] values, int trials) {
        List<String> rows = new ArrayList<>();
        int width = values.length / trials;
        for (int row = 0; row < trials; row++) {
            rows.add(spelt(values, row * width, width));
        }
        return rows;
    }

    /** With spaces between them, and 3 for 3.0. NaN is no value. */
    private static String spelt(double[] values, int from, int count) {
        StringJoiner text = new StringJoiner(" ");
        for (int i = from; i < from + count; i++) {
            if (values[i] == (int) values[i]) {
                text.add(Integer.toString((int) values[i]));
            } else if (Double.isFinite(values[i])) {
                text.add(BigDecimal.valueOf(values[i]).stripTrailingZeros().toPlainString());
            }
        }
        return text.toString();
    }

    private void add(Member member, boolean isText, Supplier<List<String>> cells) {
        columns.put(member.address(), new Column(member.lastName(), isText, cells));
    }

    /** Each column's own name, or its whole address where two have the same. */
    public List<String> names() {
        return columns.keySet().stream().map(this::name).toList();
    }

    /** Of the columns that have a text for each trial and are named as if it were what was said. */
    public List<String> likelyTexts() {
        List<String> names = new ArrayList<>();
        for (Map.Entry<String, Column> column : columns.entrySet()) {
            if (column.getValue().isText() && isNamedAsText(column.getValue().lastName())) {
                names.add(name(column.getKey()));
            }
        }
        return names;
    }

    private String name(String address) {
        String own = columns.getOrDefault(address, new Column(address, false, List::of))
                .lastName();
        long uses = columns.values().stream()
                .filter(column -> column.lastName().equalsIgnoreCase(own))
                .count();
        return uses == 1 ? own : address;
    }

    /** A cell for each trial. Letter case does not count. */
    public Optional<List<String>> cells(String name) {
        for (Map.Entry<String, Column> column : columns.entrySet()) {
            String address = column.getKey();
            if (name(address).equalsIgnoreCase(name) || Address.plain(address).equalsIgnoreCase(Address.plain(name))) {
                return Optional.of(column.getValue().cells().get());
            }
        }
        return Optional.empty();
    }
}
