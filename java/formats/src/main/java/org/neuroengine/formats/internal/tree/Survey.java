package org.neuroengine.formats.internal.tree;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neuroengine.formats.internal.Limits;

/**
 * Everything in a tree, in one pass. What the elements of a struct array or a run of numbered groups have in common
 * comes under one address. A cell of arrays is not entered, since passing one may mean unpacking it.
 */
final class Survey {
    static final int MAX_DEPTH = 8;

    private static final int LISTED = 12;
    private static final Pattern NUMBERED = Pattern.compile("(\\D*)\\d+");
    private static final Pattern TRIAL =
            Pattern.compile("(?i)((.*[_ -])?(trial|epoch|sentence|utterance|utt)s?[_ -]?)?");

    private final Path file;
    private final Map<String, List<Member>> found = new LinkedHashMap<>();
    private int visited;

    private Survey(Path file) {
        this.file = file;
    }

    /** The values under some members, and those members, by address. */
    static Collection<List<Member>> of(Path file, List<Member> tops) {
        Survey survey = new Survey(file);
        for (Member top : tops) {
            survey.visit(top, 0);
        }
        return survey.found.values();
    }

    /** With commas, and cut short if long. */
    static String list(List<String> names) {
        String some = String.join(", ", names.subList(0, Math.min(LISTED, names.size())));
        return names.size() > LISTED ? some + " and " + (names.size() - LISTED) + " more" : some;
    }

    private void visit(Member member, int depth) {
        Limits.count(file, ++visited, "values");
        Value value = member.value();
        if (depth > MAX_DEPTH) {
            return;
        }
        if (value.size() > 0 && value.element(0).kind() == Value.Kind.FIELDS) {
            for (Member element : member.elements()) {
                visit(element, depth + 1);
            }
            return;
        }
        if (value.kind() != Value.Kind.FIELDS) {
            found.computeIfAbsent(member.address(), address -> new ArrayList<>())
                    .add(member);
        }
        for (Member field : fields(member)) {
            visit(field, depth + 1);
        }
    }

    /** The runs of trials come last, each in its order. */
    private static List<Member> fields(Member member) {
        List<Member> fields = new ArrayList<>();
        Map<String, Boolean> isRun = new HashMap<>();
        Map<String, List<String>> runs = new LinkedHashMap<>();
        for (String name : member.value().names()) {
            Matcher numbered = NUMBERED.matcher(name);
            if (numbered.matches() && isRun.computeIfAbsent(numbered.group(1), stem -> isTrial(member, name, stem))) {
                runs.computeIfAbsent(numbered.group(1) + "*", pattern -> new ArrayList<>())
                        .add(name);
            } else {
                member.field(name).ifPresent(fields::add);
            }
        }
        for (Map.Entry<String, List<String>> run : runs.entrySet()) {
            run.getValue().sort(Address.NUMBERED);
            for (String name : run.getValue()) {
                member.field(name, run.getKey()).ifPresent(fields::add);
            }
        }
        return fields;
    }

    /** Numbered things may as well be channels or arrays of electrodes, unless they are called trials or carry a text. */
    private static boolean isTrial(Member parent, String name, String stem) {
        if (TRIAL.matcher(stem).matches()) {
            return true;
        }
        Value first = parent.value().field(name).orElseThrow();
        return first.names().stream().anyMatch(TrialColumns::isNamedAsText);
    }
}
