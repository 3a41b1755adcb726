package org.neuroengine.speech.internal.data;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.description.Part;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** The trials to learn from, those that choose when to stop, and those held out. No two of the three share a sample. */
public record Split(List<Trial> train, List<Trial> validation, List<Trial> test) {
    private static final String ALL = "all";

    public Split(List<Trial> train, List<Trial> test) {
        this(train, List.of(), test);
    }

    /** 05 and 5.0 are block 5. */
    static String blockName(String typed) {
        return typed.matches("\\d+([.,]0*)?") ? new BigInteger(typed.replaceAll("[.,].*", "")).toString() : typed;
    }

    /** In natural order. */
    public static List<String> blocks(List<Trial> trials) {
        return trials.stream()
                .map(Trial::block)
                .distinct()
                .sorted(Names.NATURAL)
                .toList();
    }

    /** The trials of some blocks or published parts, or all if none is named. */
    public static List<Trial> select(List<Trial> trials, List<String> named) {
        List<String> blocks = blocks(trials);
        Set<String> wanted = new HashSet<>();
        Set<Part> parts = EnumSet.noneOf(Part.class);
        for (String name : named) {
            Part part = Part.named(name).orElse(Part.NONE);
            if (blocks.contains(blockName(name))) {
                wanted.add(blockName(name));
            } else if (name.equals(ALL)) {
                wanted.addAll(blocks);
            } else if (part != Part.NONE && !ofPart(trials, part).isEmpty()) {
                parts.add(part);
            } else {
                throw new BadInputException(
                        "--test-blocks: there is no %s %s to use. The blocks are %s.",
                        part == Part.NONE ? "block" : "published part", blockName(name), Names.list(blocks));
            }
        }
        return named.isEmpty()
                ? trials
                : trials.stream()
                        .filter(trial -> wanted.contains(trial.block()) || parts.contains(trial.part()))
                        .toList();
    }

    public static List<Trial> ofPart(List<Trial> trials, Part part) {
        return trials.stream().filter(trial -> trial.part() == part).toList();
    }

    /** Those that are named; else the {@code usual} part, if the data set was published with one; else all. */
    public static List<Trial> select(List<Trial> trials, List<String> named, Part usual, Context context) {
        List<Trial> part = ofPart(trials, usual);
        if (!named.isEmpty() || part.isEmpty() || part.size() == trials.size()) {
            return select(trials, named);
        }
        context.notice(
                "Taking the published %s part, %d of %d trials; --part takes train, test, unlabelled or all.",
                usual.name().toLowerCase(Locale.ROOT), part.size(), trials.size());
        return part;
    }

    /** The trials of some subjects, each given by name or by position from 1; all if none is. */
    public static List<Trial> ofSubjects(List<Trial> trials, List<String> named) {
        List<String> subjects = List.copyOf(Trial.bySubject(trials).keySet());
        List<String> wanted = named.stream()
                .map(name -> {
                    int position = name.matches("\\d{1,6}") ? Integer.parseInt(name) : 0;
                    if (!subjects.contains(name) && (position < 1 || position > subjects.size())) {
                        throw new BadInputException(
                                "data.subjects: there is no subject %s. The data has %d: %s.",
                                name, subjects.size(), Names.list(subjects));
                    }
                    return subjects.contains(name) ? name : subjects.get(position - 1);
                })
                .toList();
        return wanted.isEmpty()
                ? trials
                : trials.stream()
                        .filter(trial -> wanted.contains(trial.subject()))
                        .toList();
    }

    /** The trials that have words, which must be some. */
    public static List<Trial> labelled(List<Trial> trials, Context context) {
        List<Trial> labelled =
                trials.stream().filter(trial -> !trial.words().isEmpty()).toList();
        if (labelled.isEmpty()) {
            throw new BadInputException(
                    "%s: no trial has any text. Give a trial table with the columns recording and text.",
                    trials.get(0).place());
        }
        if (labelled.size() < trials.size()) {
            context.notice("Leaving out %d trials without text.", trials.size() - labelled.size());
        }
        return labelled;
    }

    /** By source, the time that lies nearer to a held-out trial than to any training trial. */
    public Map<Source, List<Span>> testTerritory() {
        Map<Source, List<Span>> learnt = spans(train);
        Map<Source, List<Span>> territory =
                spans(Stream.concat(validation.stream(), test.stream()).toList());
        territory.forEach((source, spans) ->
                spans.replaceAll(span -> widened(span, learnt.getOrDefault(source, List.of()))));
        return territory;
    }

    private static Span widened(Span span, List<Span> others) {
        double start = 0;
        double end = Span.FOREVER;
        for (Span other : others) {
            if (other.start() < span.start()) {
                start = Math.max(start, Math.min(span.start(), (other.end() + span.start()) / 2));
            } else {
                end = Math.min(end, Math.max(span.end(), (span.end() + other.start()) / 2));
            }
        }
        return new Span(start, end);
    }

    /** By source, counted from its start. */
    public static Map<Source, List<Span>> spans(List<Trial> trials) {
        return trials.stream()
                .collect(Collectors.groupingBy(
                        Trial::source,
                        LinkedHashMap::new,
                        Collectors.mapping(Trial::local, Collectors.toCollection(ArrayList::new))));
    }

    public Split ofSubject(String subject) {
        UnaryOperator<List<Trial>> own = trials ->
                trials.stream().filter(trial -> trial.subject().equals(subject)).toList();
        return new Split(own.apply(train), own.apply(validation), own.apply(test));
    }
}
