package org.neuroengine.formats.internal.tree;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.neuroengine.formats.BadInputException;

/** Chooses the signal among arrays that a file gives no roles. It says what it passed over, and refuses a close call. */
final class ArrayChoice {
    /** Fewer numbers than these are settings or labels, and not worth a mention beside the signal. */
    private static final int NOTEWORTHY = 1000;

    private final Path file;
    private final Member root;
    private final List<String> notices;

    ArrayChoice(Path file, Member root, List<String> notices) {
        this.file = file;
        this.root = root;
        this.notices = notices;
    }

    /** An empty series leaves the whole choice, and one that names a struct or group leaves the choice within it. */
    Candidate choose(String series) {
        List<Member> named = Address.find(root, series);
        if (named.isEmpty()) {
            throw new BadInputException("%s: it has no array %s. It has: %s.", file, series, everything());
        }
        List<Candidate> all = named.get(0).value().kind() == Value.Kind.FIELDS
                ? Survey.of(file, named).stream().map(Candidate::of).toList()
                : List.of(new Candidate(named));
        List<Candidate> fit = new ArrayList<>();
        List<String> unfit = new ArrayList<>();
        for (Candidate candidate : all) {
            if (candidate.obstacle().isEmpty()) {
                fit.add(candidate);
            } else {
                unfit.add(candidate.name() + " is " + candidate.obstacle());
            }
        }
        if (fit.isEmpty()) {
            throw new BadInputException(
                    "%s: it holds no real array of time and channels: %s.",
                    file, unfit.isEmpty() ? "it is empty" : Survey.list(unfit));
        }
        fit.sort(Comparator.comparingLong(Candidate::elements).reversed());
        Candidate chosen = onlyPlausible(fit);
        if (fit.size() > 1) {
            notices.add("read its array " + chosen.name() + "; --series chooses among " + names(fit));
        } else if (chosen.elements() < NOTEWORTHY && all.stream().anyMatch(ArrayChoice::mayHideASignal)) {
            notices.add("read its only real array, " + chosen.name() + "; " + Survey.list(unfit));
        }
        return chosen;
    }

    private static boolean mayHideASignal(Candidate candidate) {
        return !List.of("", "text", "empty", "one number", "an attribute").contains(candidate.obstacle());
    }

    /** {@code fit} has the largest first. */
    private Candidate onlyPlausible(List<Candidate> fit) {
        List<Candidate> plausible = new ArrayList<>(fit);
        if (fit.stream().anyMatch(other -> !other.isNamedAsAuxiliary() && !other.isVector())) {
            plausible.removeIf(Candidate::isNamedAsAuxiliary);
        }
        Candidate first = plausible.get(0);
        if (plausible.stream()
                .anyMatch(other -> isRecordingBeside(first, other))) { // and what lies in pieces was made from it
            plausible.removeIf(other -> other.hasTrials() && !other.isNamedAsSignal());
        }
        Candidate largest = plausible.get(0);
        List<Candidate> named =
                plausible.stream().filter(Candidate::isNamedAsSignal).toList();
        if (named.size() == 1 && !named.get(0).isVector() && largest.isVector()) {
            return named.get(0);
        }
        for (Candidate other : plausible.subList(1, plausible.size())) {
            if (rivals(other, largest)) {
                throw new BadInputException(
                        "%s: it has several arrays. Choose one with --series, or join some as channels with +: %s.",
                        file, names(fit));
            }
        }
        return largest;
    }

    /** Whether an array is continuous, and no table with a row for each of the trials. */
    private static boolean isRecordingBeside(Candidate trials, Candidate other) {
        if (!trials.hasTrials() || other.hasTrials() || other.isVector()) {
            return false;
        }
        Numbers stack = trials.arrays().get(0);
        List<Long> counts = trials.isStack()
                ? List.of(stack.size(0), stack.size(1), stack.size(2))
                : List.of((long) trials.members().size());
        long length =
                Math.max(other.arrays().get(0).size(0), other.arrays().get(0).size(1));
        return other.isNamedAsSignal() || (length >= NOTEWORTHY && !counts.contains(length));
    }

    private static boolean rivals(Candidate other, Candidate largest) {
        if (other.isNamedAsSignal() != largest.isNamedAsSignal()) {
            return other.isNamedAsSignal();
        }
        // One channel is as likely a clock or a microphone, however long it is.
        boolean outnumbered = largest.isVector() && !other.isVector() && other.elements() >= NOTEWORTHY;
        return outnumbered || 2 * other.elements() > largest.elements();
    }

    private String everything() {
        List<String> names = new ArrayList<>();
        for (List<Member> found : Survey.of(file, List.of(root))) {
            Member first = found.get(0);
            names.add(first.address()
                    + (first.value().size() > 0 ? " (" + first.value().nature() + ")" : ""));
        }
        return names.isEmpty() ? "nothing" : Survey.list(names);
    }

    private static String names(List<Candidate> candidates) {
        return Survey.list(candidates.stream().map(Candidate::name).toList());
    }
}
