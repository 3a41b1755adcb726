package org.neuroengine.speech.internal.data;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.text.Table;
import org.neuroengine.formats.internal.tree.Epochs;
import org.neuroengine.speech.internal.data.description.Description;
import org.neuroengine.speech.internal.data.description.Descriptions;
import org.neuroengine.speech.internal.data.description.Filter;
import org.neuroengine.speech.internal.data.description.Located;
import org.neuroengine.speech.internal.data.description.Window;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** Turns the DATA of a command into trials. */
public final class DataSet {
    /** What the simulator writes in the sidecars of a BIDS folder. */
    public static final String SIMULATED_MAKER = "neuroengine simulate";

    private final Defaults defaults;
    private final Catalogue catalogue;
    private final Context context;
    private final TrialList list;
    private int blocks;

    /** Which recordings and events to take. An empty value takes all. */
    public record Choices(String task, String acquisition, List<String> window) {
        public static final Choices NONE = new Choices("", "", List.of());

        public Choices {
            try {
                Window.of(window);
            } catch (IllegalArgumentException e) {
                throw new BadInputException("--%s.", String.valueOf(e.getMessage()));
            }
        }

        /** By column. */
        Map<String, String> ofRecordings() {
            Map<String, String> asked = new HashMap<>(Map.of("task", task, "acquisition", acquisition));
            asked.values().removeIf(String::isEmpty);
            return asked;
        }
    }

    /**
     * For recordings that leave things open.
     *
     * @param rate for those that come with none
     * @param rateIsAssumed whether the rate is only that of a model's training data, and so gives way to a description's
     */
    public record Defaults(@Nullable Double rate, boolean rateIsAssumed, ReadOptions options, Choices choices) {
        public Defaults(@Nullable Double rate, ReadOptions options) {
            this(rate, false, options, Choices.NONE);
        }

        /** For the data that a model decodes, which was trained at this rate. */
        public Defaults assuming(double hz) {
            return new Defaults(hz, rate == null, options, choices);
        }

        /** With what a description says wherever these say nothing. */
        Defaults or(Description description) {
            boolean described = description.rate() != null && (rate == null || rateIsAssumed);
            ReadOptions filled = options.withSeries(either(options.series(), description.series()))
                    .withLayout(either(options.layout(), description.layout()))
                    .withLabel(either(options.label(), description.text()));
            List<String> window = choices.window().isEmpty() ? description.window() : choices.window();
            return new Defaults(
                    described ? description.rate() : rate,
                    false,
                    filled,
                    new Choices(choices.task(), choices.acquisition(), window));
        }

        /** With what is known of the public data set that a file is from. */
        public Defaults forFile(Path file) {
            return Descriptions.around(file).map(set -> or(set.description())).orElse(this);
        }

        private static String either(String given, String otherwise) {
            return given.isEmpty() ? otherwise : given;
        }
    }

    private DataSet(Defaults defaults, Context context, Consumer<BadInputException> problems) {
        this.defaults = defaults;
        this.context = context;
        catalogue = new Catalogue(context);
        list = new TrialList(problems);
    }

    /** Stops at the first bad trial. */
    public static List<Trial> read(List<Path> data, Defaults defaults, Context context) {
        return read(data, defaults, context, problem -> {
            throw problem;
        });
    }

    /** Hands each bad trial to {@code problems} and goes on. */
    public static List<Trial> read(
            List<Path> data, Defaults defaults, Context context, Consumer<BadInputException> problems) {
        DataSet set = new DataSet(defaults, context, problems);
        data.forEach(set::add);
        return set.list.finish(Names.list(data), context);
    }

    /** Each stretch of one recording whatever its events, or each trial that it keeps apart. */
    public static List<Source> stretches(Path file, Defaults defaults, Context context) {
        DataSet set = new DataSet(defaults, context, problem -> {});
        Listing listing = set.plain().listing(Item.plain(file));
        Epochs epochs = set.catalogue.entry(listing).epochs();
        if (epochs == null) {
            return set.catalogue.stretches(listing, file.toString());
        }
        return epochs.trials().stream()
                .filter(epoch -> epoch.samples() > 0)
                .map(epoch -> set.catalogue.epoch(listing, epoch, file.toString()))
                .toList();
    }

    /** The YAML of a built-in description, by its name or by a folder that it recognises. */
    public static String descriptionText(Path path) {
        if (!Files.exists(path) && Descriptions.BUILT_IN.contains(path.toString())) {
            return Descriptions.text(path.toString());
        }
        Optional<Located> known =
                Files.exists(path) ? Descriptions.around(path).or(() -> Descriptions.inside(path)) : Optional.empty();
        return known.map(Descriptions::text)
                .orElseThrow(() -> new BadInputException(
                        "%s: no built-in description fits it. Start from one of these by name: %s.",
                        path, Names.list(Descriptions.BUILT_IN)));
    }

    /** The settings of a recipe that the data's descriptions ask for: dotted keys, and their values as YAML. */
    public static Map<String, String> pipelineSettings(List<Path> data) {
        Map<String, String> settings = Map.of();
        for (Path path : data) {
            Map<String, String> own = pipelineSettings(FolderSearch.find(path, notice -> {}));
            if (!own.isEmpty() && !settings.isEmpty() && !own.equals(settings)) {
                throw new BadInputException(
                        "%s: its description has another pipeline than the data before it. Choose one with --pipeline.",
                        path);
            }
            settings = own.isEmpty() ? settings : own;
        }
        return settings;
    }

    /** A table that labels the trials inside a public data set's files reads the same features as its description. */
    private static Map<String, String> pipelineSettings(FolderSearch.Found found) {
        Optional<Located> set = Optional.ofNullable(found.described());
        if (set.isEmpty() && isTrialTable(found.files().get(0))) {
            set = TrialTable.firstRecording(found.files().get(0))
                    .flatMap(Descriptions::around)
                    .filter(around -> around.description().picksArrays());
        }
        return set.map(described -> described.description().pipelineSettings()).orElse(Map.of());
    }

    public static boolean isTrialTable(Path file) {
        return isText(file) && Table.hasColumn(file, TrialTable.KEY);
    }

    static boolean isText(Path file) {
        return List.of("csv", "tsv", "txt").contains(FileNames.extension(file));
    }

    private void add(Path path) {
        FolderSearch.Found found = FolderSearch.find(path, notice -> context.notice("%s", notice));
        Located described = found.described();
        if (described != null) {
            addDescribed(path, described);
        } else if (isTrialTable(found.files().get(0))) {
            for (Path table : found.files()) {
                new TrialTable(table, String.valueOf(++blocks), defaults, catalogue, context).addTo(list);
            }
        } else {
            List<Item> items = new ArrayList<>();
            for (Path file : found.files()) {
                items.add(found.bySubject() ? Item.ofDandi(file) : Item.plain(file));
            }
            addRecordings(path, items, plain());
        }
    }

    private RecordingTrials.Setting plain() {
        return new RecordingTrials.Setting(Description.PLAIN, defaults, null, null, catalogue, list);
    }

    private void addDescribed(Path path, Located set) {
        Description description = set.description();
        boolean builtIn = Descriptions.BUILT_IN.contains(set.name());
        if (builtIn) {
            context.notice(
                    "%s: recognised as %s; inspect --description prints how it is read, to edit.",
                    path, description.title());
        }
        if (!description.note().isEmpty()) {
            context.notice("%s", description.note());
        }
        Defaults filled = defaults.or(description);
        Description.Shared shared = description.shared();
        Description.TestList testList = description.testList();
        SharedClock clock = shared == null
                ? null
                : new SharedClock(shared, set.root(), filled.options().label(), context);
        ListedSplit split = testList == null ? null : ListedSplit.read(testList, set.root(), context);
        List<Item> items = Item.of(set);
        addRecordings(path, items, new RecordingTrials.Setting(description, filled, clock, split, catalogue, list));
        Filter rest = description.rest();
        if (!builtIn && !list.hasLeftOut(TrialList.REST) && items.stream().noneMatch(item -> item.fits(rest))) {
            context.notice("%s: its rest matches nothing, so no rest is left out. Check its values.", set.name());
        }
    }

    private void addRecordings(Path path, List<Item> all, RecordingTrials.Setting setting) {
        Map<String, String> asked = defaults.choices().ofRecordings();
        List<Item> items = Selection.apply(all, asked, setting.description().choose(), path, context);
        list.attempt(() -> Selection.requireOneAcquisition(items, item -> channelNames(setting.listing(item))));
        for (int i = 0; i < items.size(); i++) {
            Item item = items.get(i);
            String block = String.valueOf(++blocks);
            list.attempt(() -> new RecordingTrials(setting, item, setting.listing(item), block).add());
            if (items.size() > 1) {
                context.progress("Listing trials", i + 1, items.size());
            }
        }
    }

    private List<String> channelNames(Listing listing) {
        return catalogue.entry(listing).contents().channels().stream()
                .map(Channel::name)
                .toList();
    }
}
