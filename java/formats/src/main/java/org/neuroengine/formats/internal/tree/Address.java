package org.neuroengine.formats.internal.tree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds what a series names. Names are joined by dots or slashes. An element of a list is {@code {3}} or {@code (3)},
 * counted from 1 as in MATLAB, or {@code [2]}, counted from 0 as in Python. A star stands for every element, or for
 * any part of a name.
 */
public final class Address {
    /** Puts trial_9 before trial_10. */
    static final Comparator<String> NUMBERED =
            Comparator.comparingInt(String::length).thenComparing(name -> name);

    private static final Pattern INDEX = Pattern.compile("[{(\\[](\\*|:|\\d{1,9})[})\\]]");
    private static final Pattern NUMBERED_NAME = Pattern.compile("\\d+(?=[./]|$)");
    private static final String JOINTS = "./{([";

    private Address() {}

    /** The address of the run of trials that one trial's address seems to be of, such as tx1{*} for tx1{3}. */
    public static Optional<String> ofRun(String series) {
        String run = INDEX.matcher(series).replaceAll("{*}");
        if (run.equals(series)) {
            run = NUMBERED_NAME.matcher(series).replaceFirst("*");
        }
        return run.equals(series) || series.contains("*") ? Optional.empty() : Optional.of(run);
    }

    /** One spelling for all that name the same value. */
    public static String plain(String series) {
        String counted = INDEX.matcher(series).replaceAll(index -> "{" + (place(index.group()) + 1) + "}");
        return counted.replace('.', '/').replaceAll("^/+|/+$", "");
    }

    /** From 0, or -1 for every element. */
    private static int place(String index) {
        String inside = index.substring(1, index.length() - 1);
        return inside.matches("[*:]") ? -1 : Integer.parseInt(inside) - (index.startsWith("[") ? 0 : 1);
    }

    /** None if there is no such value. A list that is not indexed stands for all its elements. */
    static List<Member> find(Member root, String series) {
        List<Member> found = new ArrayList<>();
        follow(root, series, 0, found);
        return found;
    }

    private static void follow(Member from, String path, int lists, List<Member> found) {
        Matcher index = INDEX.matcher(path);
        String rest = path.replaceFirst("^[./]+", "");
        if (index.lookingAt()) {
            followIndex(from, index.group(), path.substring(index.end()), found);
        } else if (from.value().kind() == Value.Kind.LIST && lists < Survey.MAX_DEPTH) {
            for (Member element : from.elements()) {
                follow(element, path, lists + 1, found);
            }
        } else if (rest.isEmpty()) {
            found.add(from);
        } else {
            followName(from, rest, found);
        }
    }

    private static void followIndex(Member from, String index, String rest, List<Member> found) {
        int place = place(index);
        if (index.matches(".[*:].")) {
            follow(from, rest, 0, found);
        } else if (place >= 0 && place < from.value().size()) {
            follow(from.element(place, false), rest, 0, found);
        } else if (place == 0 && from.value().kind() == Value.Kind.FIELDS) { // a struct array of one
            follow(from, rest, 0, found);
        }
    }

    /** A name may itself hold a dot, so the longest one that exists is taken. */
    private static void followName(Member from, String path, List<Member> found) {
        for (int end = path.length(); end > 0; end--) {
            if (end < path.length() && JOINTS.indexOf(path.charAt(end)) < 0) {
                continue;
            }
            List<Member> fields = fields(from, path.substring(0, end));
            for (Member field : fields) {
                follow(field, path.substring(end), 0, found);
            }
            if (!fields.isEmpty()) {
                return;
            }
        }
    }

    private static List<Member> fields(Member from, String pattern) {
        int star = pattern.indexOf('*');
        if (star < 0) {
            return from.field(pattern).stream().toList();
        }
        List<String> names = new ArrayList<>(from.value().names());
        names.sort(NUMBERED);
        List<Member> fields = new ArrayList<>();
        for (String name : names) {
            if (name.length() >= pattern.length()
                    && name.startsWith(pattern.substring(0, star))
                    && name.endsWith(pattern.substring(star + 1))) {
                from.field(name, pattern).ifPresent(fields::add);
            }
        }
        return fields;
    }
}
