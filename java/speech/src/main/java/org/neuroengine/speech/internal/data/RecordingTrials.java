package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.tree.Epochs;
import org.neuroengine.formats.internal.tree.TrialColumns;
import org.neuroengine.speech.internal.data.description.Description;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.data.description.Window;
import org.neuroengine.speech.internal.support.settings.Names;

/** Finds the trials of one recording: those that it keeps apart, or its events, or else all of it. */
final class RecordingTrials {
    private static final Pattern BLOCK = Pattern.compile("(?i)blocks?_?(idx|ids?|index|num|number|no)?");
    private static final Pattern DAY = Pattern.compile("(?i)day|session");
    private static final Pattern SUBJECT = Pattern.compile("(?i)subject|participant");
    private static final Pattern LIKE_REST = Pattern.compile("(?i)rest|fixation|baseline|silence|iti");

    private final Setting setting;
    private final Description description;
    private final TrialList list;
    private final Item item;
    private final Session usual;
    private final Listing listing;

    /** What the recordings of one data set have in common. {@code defaults} has the description's in it. */
    record Setting(
            Description description,
            DataSet.Defaults defaults,
            @Nullable SharedClock clock,
            @Nullable ListedSplit split,
            Catalogue catalogue,
            TrialList list) {
        Listing listing(Item item) {
            Listing.Companions beside = item.companions();
            Listing.Companions companions = new Listing.Companions(
                    companion(item, description.audio(), beside.audio()),
                    0,
                    companion(item, description.phonemes(), beside.phonemes()),
                    beside.simulated());
            return new Listing(
                    item.file(),
                    item.name(),
                    defaults.options(),
                    "",
                    OptionalDouble.empty(),
                    defaults.rate(),
                    companions);
        }

        private @Nullable Path companion(Item item, String pattern, @Nullable Path namesake) {
            Path file = pattern.isEmpty() ? namesake : item.neighbour(pattern);
            if (file == null && !pattern.isEmpty()) {
                catalogue.notice(item.shown(), "there is no " + pattern + " for it");
            }
            return file;
        }
    }

    /** {@code block} is for a recording that names none. */
    RecordingTrials(Setting setting, Item item, Listing listing, String block) {
        this.setting = setting;
        this.item = item;
        description = setting.description();
        list = setting.list();
        this.listing = listing;
        usual = new Session(
                item.column("subject"),
                item.column("day"),
                item.column("task"),
                item.columns().getOrDefault("block", block));
    }

    void add() {
        Catalogue.Entry entry = setting.catalogue().entry(listing);
        noticeTwins(listing.companions().audio(), item.namesakes(Item.AUDIO));
        noticeTwins(listing.companions().phonemes(), item.namesakes(Item.PHONEMES));
        Epochs epochs = entry.epochs();
        if (epochs != null) {
            addEpochs(epochs);
        } else if (isRest()) {
            notice("it is a recording of rest, so it has no text");
            addUnlabelled(setting.catalogue().stretches(listing, item.shown().toString()));
        } else {
            addContinuous(entry.contents());
        }
    }

    private void notice(String notice) {
        setting.catalogue().notice(item.shown(), notice);
    }

    private void noticeTwins(@Nullable Path taken, List<Path> namesakes) {
        if (namesakes.size() > 1 && namesakes.get(0).equals(taken)) {
            notice("took " + namesakes.get(0).getFileName() + " and not "
                    + namesakes.get(1).getFileName() + "; a trial table or a description chooses another");
        }
    }

    /** By its path alone. */
    private boolean isRest() {
        if (description.rest().columns().isEmpty()) {
            return item.column("task").matches("(?i)rest(ing)?(state)?");
        }
        return item.fits(description.rest());
    }

    private void addUnlabelled(List<Source> sources) {
        Session session = new Session(usual.subject(), usual.day(), usual.task(), Split.blockName(usual.block()));
        for (Source source : sources) {
            list.add(Trial.whole(source, session).published(item.part(), List.of()));
        }
    }

    private String textColumn() {
        return setting.defaults().options().label();
    }

    /** None, with a notice, if the file is not there. */
    private List<Map<String, String>> beside(int trials) {
        Path file = item.beside().isEmpty() ? null : item.neighbour(item.beside());
        if (file == null && !item.beside().isEmpty()) {
            notice("it has no text, since there is no " + item.beside() + " beside it");
        }
        String key = Event.columnName(textColumn().isEmpty() ? "text" : textColumn());
        return file == null ? List.of() : Sidecars.rows(file, key, trials, item.name());
    }

    private void addEpochs(Epochs epochs) {
        int count = epochs.trials().size();
        List<Map<String, String>> beside = beside(count);
        Rows rows = new Rows(item, count, beside, List.of(), epochs.columns());
        List<String> texts = texts(rows, epochs.columns(), count, beside.isEmpty());
        Labelling labelling = labelling(rows, epochs.columns());
        labelling.requireColumns();
        setting.catalogue().rate(listing, item.shown().toString()); // if it is missing, that is one problem
        for (int i = 0; i < count; i++) {
            int index = i;
            Epochs.Epoch epoch = epochs.trials().get(i);
            String place = item.shown() + ", " + epoch.name();
            String objection = epoch.samples() == 0 ? "trials that hold no samples" : labelling.objection(i);
            if (epochs.isBad(epoch) || !objection.isEmpty()) {
                list.leaveOut(epochs.isBad(epoch) ? TrialList.MARKED_BAD : objection, place);
                continue;
            }
            list.attempt(() -> {
                Source source = setting.catalogue().epoch(listing, epoch, place);
                Trial trial = new Trial(source, source.extent(), texts.get(index), labelling.session(index), place);
                list.add(labelling.complete(trial, index));
            });
        }
    }

    /** Of the column that is named, or else of the only one that is called so. */
    private List<String> texts(Rows rows, TrialColumns inside, int count, boolean nothingBeside) {
        List<String> none = Collections.nCopies(count, "");
        if (item.part() == Part.UNLABELLED || (nothingBeside && !item.beside().isEmpty())) {
            return none;
        }
        List<String> likely = inside.likelyTexts();
        if (!textColumn().isEmpty()
                && nothingBeside
                && likely.isEmpty()
                && rows.column(textColumn()).isEmpty()) {
            notice("its trials have no " + textColumn() + ", so they are left without text"); // as for decoding
            return none;
        }
        if (!textColumn().isEmpty() || !nothingBeside) {
            return rows.required(textColumn().isEmpty() ? "text" : textColumn(), "the text's column");
        }
        if (likely.size() > 1) {
            throw new BadInputException(
                    "%s: several things in it could be the text. Choose one with --label-column: %s.",
                    item.shown(), Names.list(likely));
        }
        if (!inside.names().isEmpty()) {
            notice((likely.isEmpty() ? "its trials are left without text" : "took the text from " + likely.get(0))
                    + "; --label-column chooses among " + Names.list(inside.names()));
        }
        return likely.isEmpty() ? none : rows.required(likely.get(0), "the text's column");
    }

    /** Where nobody names the block, the day or the subject, a variable may by its own name. */
    private Labelling labelling(Rows rows, TrialColumns inside) {
        Session columns = new Session(
                named(inside, "subject", description.subject(), SUBJECT),
                named(inside, "day", description.day(), DAY),
                description.task(),
                named(inside, "block", description.block(), BLOCK));
        return new Labelling(description, setting.split(), item, rows, columns, usual);
    }

    private String named(TrialColumns inside, String role, String given, Pattern usualName) {
        List<String> names =
                inside.names().stream().filter(usualName.asMatchPredicate()).toList();
        if (!given.isEmpty() || item.columns().containsKey(role) || names.isEmpty()) {
            return given;
        }
        if (names.size() > 1) {
            notice("took no " + role + " from it; a description chooses among " + Names.list(names));
            return "";
        }
        notice("took the " + role + " from " + names.get(0));
        return names.get(0);
    }

    private void addContinuous(Contents contents) {
        SharedClock clock = setting.clock();
        double origin = clock == null ? 0 : clock.origin(contents, item.shown());
        Listing.Companions own = listing.companions();
        Listing heard = clock == null || clock.audio() == null
                ? listing
                : listing.with(new Listing.Companions(clock.audio(), origin, own.phonemes(), own.simulated()));
        List<Source> sources = setting.catalogue().stretches(heard, item.shown().toString());
        if (clock != null && clock.hasTranscript()) {
            addEvents(
                    contents,
                    sources,
                    covered(clock.events(contents, origin, sources.get(0).rate()), sources));
        } else if (!item.beside().isEmpty() && contents.events().isEmpty()) {
            addWhole(contents, sources);
        } else {
            addEvents(contents, sources, contents.events());
        }
    }

    /** An aligner leaves some words without a time, and a recording may have started late or stopped early. */
    private List<Event> covered(List<Event> words, List<Source> sources) {
        double end = sources.get(sources.size() - 1).extent().end();
        List<Event> covered = new ArrayList<>();
        for (Event word : words) {
            if (Double.isNaN(word.onset()) || word.duration() < 0) {
                list.leaveOut(
                        "rows of the shared transcript that have no time or end before they start",
                        word.place() + " in " + item.name());
            } else if (word.onset() < 0 || word.onset() + word.duration() > end) {
                list.leaveOut(
                        "rows of the shared transcript that lie outside a recording",
                        word.place() + " in " + item.name());
            } else {
                covered.add(word);
            }
        }
        if (covered.isEmpty()) {
            throw new BadInputException(
                    "%s: no row of the shared transcript lies in its %.1f s. Are the times and the offset in seconds?",
                    item.shown(), end);
        }
        return covered;
    }

    /** The file is one trial, and the file beside it says what was said. */
    private void addWhole(Contents contents, List<Source> sources) {
        List<Map<String, String>> beside = beside(1);
        if (beside.isEmpty()) {
            addUnlabelled(sources);
            return;
        }
        Rows rows = new Rows(item, 1, beside, List.of(), TrialColumns.NONE);
        Labelling labelling = labelling(rows, TrialColumns.NONE);
        String place = item.shown().toString();
        if (!labelling.objection(0).isEmpty()) {
            list.leaveOut(labelling.objection(0), place);
            return;
        }
        String text = texts(rows, TrialColumns.NONE, 1, false).get(0);
        Event all = new Event(0, sources.get(sources.size() - 1).extent().end(), text, place);
        list.placed(contents, sources, all, labelling.session(0))
                .ifPresent(trial -> list.add(labelling.complete(trial, 0)));
    }

    /** Events that last a while are trials, and so are the others if there is a window. With none, each stretch is one. */
    private void addEvents(Contents contents, List<Source> sources, List<Event> all) {
        Rows rows = new Rows(item, all.size(), all.isEmpty() ? List.of() : beside(all.size()), all, TrialColumns.NONE);
        Labelling labelling = labelling(rows, TrialColumns.NONE);
        List<Integer> kept = new ArrayList<>();
        List<Event> events = new ArrayList<>();
        int instants = 0;
        for (int i = 0; i < all.size(); i++) {
            Optional<Event> lasting = lasting(all.get(i), sources.get(0).rate());
            if (!labelling.objection(i).isEmpty()) {
                list.leaveOut(labelling.objection(i), place(all.get(i)));
            } else if (lasting.isEmpty()) {
                instants++;
            } else {
                kept.add(i);
                events.add(lasting.get());
            }
        }
        if (instants > 0) {
            notice(instants + " events have no duration, so they are not trials; --window START,END gives them one");
        }
        if (instants == all.size()) {
            addUnlabelled(sources);
            return;
        }
        labelling.requireColumns();
        List<String> texts = eventTexts(rows, kept, events);
        for (int k = 0; k < events.size(); k++) {
            int index = kept.get(k);
            Event found = events.get(k);
            Event event = new Event(found.onset(), found.duration(), texts.get(k), place(found));
            list.attempt(() -> list.placed(contents, sources, event, labelling.session(index))
                    .ifPresent(trial -> list.add(labelling.complete(trial, index))));
        }
    }

    private String place(Event event) {
        return event.place().contains(", line ") ? event.place() : item.shown() + ", " + event.place();
    }

    /** An event with no onset or a negative duration is kept, to be named as a problem. */
    private Optional<Event> lasting(Event event, double rate) {
        if (Double.isNaN(event.onset()) || event.duration() < 0 || event.duration() > 1.5 / rate) {
            return Optional.of(event);
        }
        Optional<Window> window = Window.of(setting.defaults().choices().window());
        return window.map(around -> event.at(event.onset() + around.start(), around.end() - around.start()));
    }

    private List<String> eventTexts(Rows rows, List<Integer> kept, List<Event> events) {
        boolean tabled = events.stream().anyMatch(event -> !event.columns().isEmpty());
        boolean ofTier = !tabled && setting.clock() != null;
        if (!textColumn().isEmpty() && !ofTier && !events.isEmpty()) {
            return kept.stream()
                    .map(rows.required(textColumn(), "the text's column")::get)
                    .toList();
        }
        List<String> texts = LabelColumn.apply(events, "", item.shown(), this::notice).stream()
                .map(Event::text)
                .toList();
        if (description.rest().columns().isEmpty()) {
            texts.stream()
                    .filter(LIKE_REST.asMatchPredicate())
                    .findFirst()
                    .ifPresent(text -> notice(
                            "its events \"" + text + "\" count as spoken words; a description's rest leaves them out"));
        }
        return texts;
    }
}
