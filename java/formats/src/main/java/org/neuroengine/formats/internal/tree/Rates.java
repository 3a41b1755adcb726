package org.neuroengine.formats.internal.tree;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Limits;

/** Finds a signal's rate: a single number with a name such as fs. The one nearest to the signal counts. */
final class Rates {
    private static final Pattern NAME =
            Pattern.compile("(?i)fs|sr|srate|rate|fsample|sfreq|sampl(e|ing)_?(rate|freq(uency)?)");

    private Rates() {}

    /** NaN if the file states none, or several that differ. */
    static double of(Path file, Candidate signal, Supplier<Collection<List<Member>>> survey, List<String> notices) {
        List<Member> stated = nearest(signal.first());
        if (!stated.isEmpty() && stated.get(0).isOfRun()) {
            requireSame(file, signal, stated.get(0));
        }
        if (stated.isEmpty()) {
            for (List<Member> found : survey.get()) {
                if (isRate(found.get(0))) {
                    stated.add(found.get(0));
                }
            }
        }
        if (stated.stream().map(member -> member.value().number()).distinct().count() > 1) {
            notices.add("took no rate from it, since "
                    + Survey.list(stated.stream().map(Member::name).toList()) + " differ; --rate gives the signal's");
            return Double.NaN;
        }
        return stated.isEmpty()
                ? Double.NaN
                : Limits.rate(
                        file + ", " + stated.get(0).name(),
                        stated.get(0).value().number());
    }

    private static List<Member> nearest(Member array) {
        List<Member> stated = new ArrayList<>();
        for (Member scope = array; scope != null && stated.isEmpty(); scope = scope.parent()) {
            for (String name : scope.value().names()) {
                if (NAME.matcher(name).matches()) {
                    scope.field(name).filter(Rates::isRate).ifPresent(stated::add);
                }
            }
        }
        return stated;
    }

    private static boolean isRate(Member member) {
        return NAME.matcher(member.lastName()).matches()
                && member.value()
                        .numbers()
                        .filter(numbers -> numbers.count() == 1)
                        .isPresent();
    }

    private static void requireSame(Path file, Candidate signal, Member first) {
        for (Member trial : signal.members()) {
            for (Member own : nearest(trial)) {
                if (own.address().equals(first.address())
                        && own.value().number() != first.value().number()) {
                    throw new BadInputException(
                            "%s: %s and %s differ. The trials of one file need one rate.",
                            file, first.name(), own.name());
                }
            }
        }
    }
}
