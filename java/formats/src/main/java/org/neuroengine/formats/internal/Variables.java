package org.neuroengine.formats.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.neuroengine.formats.BadInputException;

/** Chooses the recording among the named arrays of a file that gives them no roles. */
public final class Variables {
    private static final Pattern RATE =
            Pattern.compile("(?i)(.*[./])?(fs|sr|srate|rate|fsample|sfreq|sampl(e|ing)_?(rate|freq(uency)?))");
    private static final Pattern DATA = Pattern.compile("(?i)(.*[./])?(data|signals?|ecog|ieeg|eeg)");

    private Variables() {}

    /**
     * An array as its writer saw it.
     *
     * @param obstacle why it cannot be a recording, or empty
     */
    public record Variable(String name, long[] shape, String obstacle, Opener opener) {
        long elements() {
            return (long) LongStream.of(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        }

        String unfit() {
            return !obstacle.isEmpty()
                    ? obstacle
                    : elements() == 0 ? "empty" : shape.length > 2 ? "of " + shape.length + " dimensions" : "";
        }
    }

    /** Opens an array of one or two dimensions with numbered channels. */
    @FunctionalInterface
    public interface Opener {
        Recording open(boolean channelByTime) throws IOException;
    }

    /** Time is the longer axis. A single number with a name such as fs is the rate. */
    public static Recording open(Path file, String format, List<Variable> variables, ReadOptions options)
            throws IOException {
        List<String> notices = new ArrayList<>();
        Variable chosen = choose(file, variables, options.series(), notices);
        double rate = Double.NaN;
        for (Variable variable : variables) {
            if (variable.unfit().isEmpty()
                    && variable.elements() == 1
                    && RATE.matcher(variable.name()).matches()
                    && Double.isNaN(rate)) {
                try (Recording scalar = variable.opener().open(false)) {
                    rate = Limits.rate(file + ", " + variable.name(), scalar.first());
                }
            }
        }
        long[] shape = chosen.shape();
        Recording samples = chosen.opener()
                .open(shape.length == 2 && options.isChannelByTime(shape[0], shape[1], shape[1] > shape[0], notices));
        List<Channel> channels = samples.contents().channels();
        return new Described(
                samples,
                Contents.of(
                        format,
                        Channel.numbered(channels.size(), rate, channels.get(0).samples()),
                        notices));
    }

    private static Variable choose(Path file, List<Variable> all, String wanted, List<String> notices) {
        List<Variable> named = all.stream()
                .filter(variable -> wanted.isEmpty() || variable.name().equals(wanted))
                .toList();
        List<Variable> fit = named.stream()
                .filter(variable -> variable.unfit().isEmpty() && variable.elements() > 1)
                .sorted(Comparator.comparingLong(Variable::elements).reversed())
                .toList();
        if (named.isEmpty()) {
            throw new BadInputException("%s: it has no array %s. It has: %s.", file, wanted, names(all));
        }
        if (fit.isEmpty()) {
            throw new BadInputException(
                    "%s: it holds no real array of time and channels: %s.",
                    file,
                    named.stream()
                            .map(variable -> variable.name() + " is "
                                    + (variable.unfit().isEmpty() ? "one number" : variable.unfit()))
                            .collect(Collectors.joining(", ")));
        }
        if (fit.size() > 1) {
            Variable largest = fit.get(0);
            if (largest.elements() < 2 * fit.get(1).elements()
                    && !DATA.matcher(largest.name()).matches()) {
                throw new BadInputException(
                        "%s: it has several arrays. Choose one with --series: %s.", file, names(fit));
            }
            notices.add("read its largest array, " + largest.name() + "; --series chooses among " + names(fit));
        }
        return fit.get(0);
    }

    private static String names(List<Variable> variables) {
        return variables.stream().map(Variable::name).collect(Collectors.joining(", "));
    }
}
