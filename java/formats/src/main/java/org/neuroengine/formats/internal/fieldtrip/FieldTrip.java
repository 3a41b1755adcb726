package org.neuroengine.formats.internal.fieldtrip;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.ChannelNames;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Unit;
import org.neuroengine.formats.internal.tree.Montage;
import org.neuroengine.formats.internal.tree.Numbers;
import org.neuroengine.formats.internal.tree.Struct;
import org.neuroengine.formats.internal.tree.Value;
import org.neuroengine.formats.internal.tree.Values;
import org.neuroengine.formats.internal.tree.Variables;

/** A struct with a {@code label} for each channel, and in {@code trial} an array of channels by time for each trial. */
public final class FieldTrip {
    private static final String SAMPLES = "trial";

    /** Fields that say nothing about single trials, even where they have as many entries. */
    private static final Set<String> OF_ALL_TRIALS = Set.of(
            "label", "time", "fsample", "sampleinfo", "hdr", "cfg", "elec", "grad", "chantype", "chanunit", "dimord");

    private final Path file;
    private final Value root;
    private final Struct data;
    private final List<Numbers> trials = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();

    private FieldTrip(Path file, Value root, Struct data) {
        this.file = file;
        this.root = root;
        this.data = data;
    }

    /** Empty if the file, or the series that is asked for, is something else. */
    public static Optional<Recording> open(Path file, Value root, ReadOptions options) {
        return Struct.find(file, root, options.series(), SAMPLES, FieldTrip::isRaw)
                .map(data -> new FieldTrip(file, root, data).open(options));
    }

    private static boolean isRaw(Struct struct) {
        return struct.has("label", SAMPLES)
                && (struct.has("time") || struct.has("fsample"))
                && (struct.get(SAMPLES).kind() == Value.Kind.LIST || isOneTrial(struct));
    }

    /** Writers other than MATLAB leave out the cell around a single trial. */
    private static boolean isOneTrial(Struct struct) {
        int channels = struct.get("label").texts().size();
        return struct.get(SAMPLES)
                .numbers()
                .filter(array -> array.rank() == 2 && array.size(0) == channels)
                .isPresent();
    }

    private Recording open(ReadOptions options) {
        List<String> labels = data.get("label").texts();
        readTrials(Limits.channels(file, labels.size()));
        double rate = rate();
        Montage montage = montage(labels, rate);
        Marks marks = new Marks(file, root, data, trials, notices);
        if (options.series().isEmpty() && !data.path().isEmpty()) {
            List<String> others = new ArrayList<>(root.names());
            others.removeAll(List.of(data.path().get(0), "event", "cfg"));
            if (!others.isEmpty()) {
                notices.add("read the FieldTrip structure " + data.name() + " and not " + String.join(", ", others)
                        + "; --series chooses");
            }
        }
        boolean whole = options.series().isEmpty() || options.series().equals(data.name());
        if (trials.size() == 1 && !options.series().contains(":")) {
            Recording rows = trials.get(0).recording(1, 0, 0);
            return montage.continuous(rows, marks.events(rate), List.of(Stretch.FIRST), List.of(), notices);
        }
        ReadOptions rows = new ReadOptions(whole ? data.address(SAMPLES) : options.series(), "channel-by-time");
        return montage.epoched(
                Variables.open(file, "mat", data.replacedIn(root, columns(marks)), rows), List.of(), notices);
    }

    private void readTrials(int channels) {
        Value all = data.get(SAMPLES);
        Limits.count(file, all.size(), "trials");
        for (int i = 0; i < Math.max(1, all.size()); i++) {
            Value trial = all.size() == 0 ? all : all.element(i);
            Numbers array = trial.numbers().orElse(null);
            if (array == null || array.rank() > 2 || array.size(0) != channels || array.size(1) == 0) {
                throw new BadInputException(
                        "%s: %s{%d} is %s, and should be real numbers with a row for each of the %d labels.",
                        file, data.address(SAMPLES), i + 1, array == null ? trial.nature() : array, channels);
            }
            trials.add(array);
        }
    }

    /** FieldTrip has deprecated fsample in favour of the times. */
    private double rate() {
        double stated = data.get("fsample").number();
        Value time = data.get("time");
        Numbers first = (time.size() > 0 ? time.element(0) : time).numbers().orElse(null);
        double timed = first == null || first.count() < 2 || !first.isVector() ? Double.NaN : rateOf(first);
        if (Math.abs(timed / stated - 1) > 1e-3) {
            notices.add("its times suggest " + (float) timed + " Hz; its fsample, " + stated + " Hz, is used");
        }
        double rate = Double.isNaN(stated) ? timed : stated;
        return Double.isNaN(rate) ? rate : Limits.rate(file, rate);
    }

    private static double rateOf(Numbers time) {
        double[] times = time.values();
        double rate = (times.length - 1) / (times[times.length - 1] - times[0]);
        return Double.isFinite(rate)
                ? BigDecimal.valueOf(rate).round(new MathContext(11)).doubleValue()
                : Double.NaN;
    }

    /** The header and the electrodes list channels of their own, which are matched by label. */
    private Montage montage(List<String> labels, double rate) {
        Struct described = data.has("chantype") || data.has("chanunit") ? data : data.inner("hdr");
        Map<String, String> types = byLabel(described, "chantype");
        Map<String, String> units = data.get(SAMPLES).size() == 0 ? Map.of() : byLabel(described, "chanunit");
        Map<String, List<Double>> positions = positions();
        List<Channel> channels = new ArrayList<>();
        List<Double> gains = new ArrayList<>();
        for (String label : labels) {
            Unit unit = Unit.of(units.getOrDefault(label, "").replaceAll("(?i)^unknown$", ""));
            Site.Kind kind = ChannelNames.kind(label, Site.Kind.hinted(types.getOrDefault(label, "")));
            channels.add(new Channel(
                    label, unit.name(), rate, 0, new Site(kind, "", positions.getOrDefault(label, List.of()), "", "")));
            gains.add(unit.factor());
        }
        return new Montage("fieldtrip", channels, gains);
    }

    private static Map<String, String> byLabel(Struct struct, String field) {
        List<String> labels = struct.get("label").texts();
        List<String> values = struct.get(field).texts();
        Map<String, String> byLabel = new HashMap<>();
        for (int i = 0; i < labels.size() && values.size() == labels.size(); i++) {
            byLabel.put(labels.get(i), values.get(i));
        }
        return byLabel;
    }

    private Map<String, List<Double>> positions() {
        Struct electrodes = data.inner("elec");
        List<String> labels =
                (electrodes.has("label") ? electrodes : data).get("label").texts();
        double[] places = electrodes.numbers(electrodes.has("chanpos") ? "chanpos" : "elecpos");
        Map<String, List<Double>> positions = new HashMap<>();
        for (int i = 0; i < labels.size() && places.length == 3 * labels.size(); i++) {
            List<Double> position = List.of(places[3 * i], places[3 * i + 1], places[3 * i + 2]);
            if (position.stream().allMatch(Double::isFinite)) {
                positions.put(labels.get(i), position);
            }
        }
        return positions;
    }

    /** The samples, the lab's own fields, each column of trialinfo, and which trials are bad. */
    private Map<String, Value> columns(Marks marks) {
        Map<String, Value> fields = new LinkedHashMap<>();
        for (String name : data.value().names()) {
            if (!OF_ALL_TRIALS.contains(name)) {
                fields.put(name, data.get(name));
            }
        }
        double[] info = data.numbers("trialinfo");
        int width = data.get("trialinfo")
                        .numbers()
                        .filter(array -> array.size(0) == trials.size())
                        .isPresent()
                ? info.length / trials.size()
                : 0;
        for (int column = 0; column < width && width > 1; column++) {
            double[] values = new double[trials.size()];
            for (int trial = 0; trial < values.length; trial++) {
                values[trial] = info[trial * width + column];
            }
            fields.put(
                    "trialinfo" + (column + 1), new Values.Array(Numbers.of(new long[] {values.length}, values), ""));
        }
        if (data.get("trialinfo").texts().size() == trials.size()) {
            fields.put("trialinfo_label", data.get("trialinfo"));
        }
        List<String> bad = marks.badTrials();
        if (bad.contains("true")) {
            fields.put("bad", Struct.column(bad));
        }
        return fields;
    }
}
