package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Recordings;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Require;

/** What each recording of a data set says about itself, read once. */
final class Catalogue {
    private final @Nullable Double defaultRate;
    private final Context context;
    private final Map<Path, Contents> known = new HashMap<>();
    private final Set<String> noticed = new HashSet<>();

    Catalogue(@Nullable Double defaultRate, Context context) {
        this.defaultRate = defaultRate;
        this.context = context;
    }

    Contents contents(Path file) {
        return known.computeIfAbsent(file, key -> {
            try (Recording recording = Recordings.open(file)) {
                // A thousand files of one kind would each say the same.
                recording.contents().notices().stream()
                        .filter(noticed::add)
                        .forEach(notice -> context.notice("%s: %s.", file.getFileName(), notice));
                return recording.contents();
            }
        });
    }

    /** The file's own rate, else the table's, else the default. */
    double rate(Path file, OptionalDouble listed, String place) {
        double stated = contents(file).channels().get(0).rate();
        if (!Double.isNaN(stated)) {
            if (listed.isPresent() && Math.abs(listed.getAsDouble() - stated) > 1) {
                throw new BadInputException(
                        "%s: the rate is %s Hz here and %s Hz in %s. Correct it or leave it out.",
                        place, listed.getAsDouble(), stated, file.getFileName());
            }
            return stated;
        }
        if (listed.isPresent()) {
            return Limits.rate(place, listed.getAsDouble());
        }
        if (defaultRate == null) {
            throw new BadInputException(
                    "%s: %s does not state its sampling rate. Give --rate HZ or a rate column.",
                    place, file.getFileName());
        }
        return defaultRate;
    }

    double seconds(Source source) {
        return contents(source.file()).channels().get(0).samples() / source.rate();
    }

    /** Checks that a trial lies inside its recording; a NaN duration runs to the end. */
    Span span(Source source, double onset, double duration, String place) {
        double length = seconds(source);
        Object name = source.file().getFileName();
        double slack = Math.max(0.01, 1 / source.rate()); // for rounding in the table
        if (length == 0) {
            throw new BadInputException("%s: %s holds no samples.", place, name);
        }
        if (onset < 0 || duration <= 0) {
            throw new BadInputException(
                    "%s: a trial needs an onset of 0 or more and a positive duration, got %s and %s.",
                    place, onset, duration);
        }
        if (onset >= length) {
            throw new BadInputException(
                    "%s: onset %s s is past the end of %s (%.1f s). Are the onsets in samples?",
                    place, Require.plain(onset), name, length);
        }
        if (onset + duration > length + slack) {
            throw new BadInputException(
                    "%s: the trial ends at %.2f s, past the end of %s (%.2f s). Is the duration in seconds?",
                    place, onset + duration, name, length);
        }
        return new Span(onset, Double.isNaN(duration) ? length : Math.min(length, onset + duration));
    }
}
