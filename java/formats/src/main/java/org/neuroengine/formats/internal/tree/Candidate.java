package org.neuroengine.formats.internal.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Something that might be the signal: one array, or one for each of a run of trials.
 *
 * @param members at least one
 */
record Candidate(List<Member> members) {
    private static final Pattern SIGNAL = Pattern.compile("(?i)data|signals?|ecog|ieeg|eeg");
    private static final Pattern AUXILIARY = Pattern.compile(
            "(?i)t|(.*_)?(times?|timestamps?|audio|mic(rophone)?|sound"
                    + "|labels?|targets?|ids|transcription|events?|triggers?|sampleinfo|trialinfo|trl|(chan|elec)?pos(itions?)?)");

    /** A cell stands for its elements. */
    static Candidate of(List<Member> found) {
        List<Member> members = new ArrayList<>();
        for (Member member : found) {
            members.addAll(member.value().size() > 0 ? member.elements() : List.of(member));
        }
        return new Candidate(members);
    }

    Member first() {
        return members.get(0);
    }

    /** What --series takes. */
    String name() {
        return first().address().replaceFirst("\\{\\*}$", "");
    }

    /** Why it cannot be a signal, or empty. */
    String obstacle() {
        long largest = 0;
        for (Member member : members) {
            Value value = member.value();
            if (Values.isEmpty(value)) {
                continue;
            }
            if (!value.nature().isEmpty()) {
                return value.nature();
            }
            Numbers numbers = value.numbers().orElseThrow();
            if (numbers.rank() > (member.isOfRun() ? 2 : 3)) {
                return "of " + numbers.rank() + " dimensions";
            }
            largest = Math.max(largest, numbers.count());
        }
        return largest == 0 ? "empty" : largest == 1 ? "one number" : "";
    }

    // The rest is for those with no obstacle.

    List<Numbers> arrays() {
        return members.stream()
                .map(member -> member.value().numbers().orElseThrow())
                .toList();
    }

    long elements() {
        return arrays().stream().mapToLong(Numbers::count).sum();
    }

    boolean isStack() {
        return arrays().get(0).rank() == 3;
    }

    boolean hasTrials() {
        return first().isOfRun() || isStack();
    }

    boolean isVector() {
        return arrays().stream().allMatch(array -> array.isVector() || array.count() == 0);
    }

    boolean isNamedAsSignal() {
        return SIGNAL.matcher(first().lastName()).matches();
    }

    boolean isNamedAsAuxiliary() {
        return AUXILIARY.matcher(first().lastName()).matches();
    }
}
