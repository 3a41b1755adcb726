package org.neuroengine.speech.internal.data;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.ReadOptions;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** What each recording of a data set says about itself, read once. */
final class Catalogue {
    private static final int PROBES = 16;
    private static final int PROBE_BYTES = 2048;
    private final DataSet.Defaults defaults;
    private final Context context;
    private final Map<List<Object>, Entry> known = new HashMap<>();
    private final Set<String> noticed = new HashSet<>();

    private record Entry(Contents contents, String identity) {}

    /** What a table's row or a file's neighbours say about a recording; an empty series is the default one. */
    record Listing(
            Path file,
            String series,
            OptionalDouble rate,
            @Nullable Path audio,
            @Nullable Path phonemes,
            boolean simulated) {}

    Catalogue(DataSet.Defaults defaults, Context context) {
        this.defaults = defaults;
        this.context = context;
    }

    private ReadOptions options(Listing listing) {
        return listing.series().isEmpty()
                ? defaults.options()
                : new ReadOptions(listing.series(), defaults.options().layout());
    }

    Contents contents(Listing listing) {
        return entry(listing).contents();
    }

    private Entry entry(Listing listing) {
        Path file = listing.file();
        return known.computeIfAbsent(List.of(file, listing.series()), key -> {
            try (Recording recording = Recordings.open(file, options(listing))) {
                Contents contents = recording.contents();
                // A thousand files of one kind would each say the same.
                contents.notices().stream()
                        .filter(notice -> noticed.add(notice.replaceAll("\\d+ by \\d+", "")))
                        .forEach(notice -> context.notice("%s: %s.", file.getFileName(), notice));
                return new Entry(
                        contents,
                        identity(contents.extras().files().stream().findFirst().orElse(file), listing.series()));
            }
        });
    }

    /** From the size and from pieces spread over the file, since reading all of it would take too long. */
    private static String identity(Path file, String series) {
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            Digest digest = new Digest().add(in.length() + series);
            byte[] piece = new byte[(int) Math.min(PROBE_BYTES, in.length())];
            for (int i = 0; i < PROBES; i++) {
                in.seek((in.length() - piece.length) * i / (PROBES - 1));
                in.readFully(piece);
                digest.add(new String(piece, StandardCharsets.ISO_8859_1));
            }
            return digest.hex().substring(0, 16);
        } catch (IOException e) {
            throw BadInputException.reading(file, e);
        }
    }

    /** One for each stretch of the recording. */
    List<Source> sources(Listing listing, String place) {
        Entry entry = entry(listing);
        Contents contents = entry.contents();
        double rate = rate(listing, contents.typical().rate(), place);
        if (contents.typical().samples() == 0) {
            throw new BadInputException(
                    "%s: %s holds no samples.", place, listing.file().getFileName());
        }
        Path audio = listing.audio() != null || contents.extras().audio().isEmpty() ? listing.audio() : listing.file();
        Path phonemes =
                listing.phonemes() != null || contents.extras().phonemes().isEmpty()
                        ? listing.phonemes()
                        : listing.file();
        List<Stretch> stretches = contents.stretches();
        return IntStream.range(0, stretches.size())
                .mapToObj(i -> {
                    Stretch stretch = stretches.get(i);
                    double end = i + 1 < stretches.size()
                            ? stretches.get(i + 1).stored()
                            : contents.typical().samples() / rate;
                    return new Source(
                            listing.file(),
                            options(listing),
                            rate,
                            new Span(stretch.onset(), stretch.onset() + end - stretch.stored()),
                            stretch.stored(),
                            entry.identity(),
                            audio,
                            phonemes,
                            listing.simulated(),
                            null);
                })
                .toList();
    }

    /** The file's own rate, else the table's, else the default. */
    private double rate(Listing listing, double stated, String place) {
        OptionalDouble listed = listing.rate();
        if (!Double.isNaN(stated)) {
            if (listed.isPresent() && Math.abs(listed.getAsDouble() - stated) > 1) {
                throw new BadInputException(
                        "%s: the rate is %s Hz here and %s Hz in %s. Correct it or leave it out.",
                        place, listed.getAsDouble(), stated, listing.file().getFileName());
            }
            return stated;
        }
        Double given = defaults.rate();
        if (listed.isEmpty() && given == null) {
            throw new BadInputException(
                    "%s: %s does not state its sampling rate. Give --rate HZ or a rate column.",
                    place, listing.file().getFileName());
        }
        return Limits.rate(place, listed.orElseGet(() -> requireNonNull(given)));
    }

    /** Checks that an event lies inside one stretch; a NaN duration runs to its end. */
    static Trial trial(List<Source> sources, Event event, Session session) {
        Source last = sources.get(sources.size() - 1);
        double slack = Math.max(0.01, 1 / last.rate()); // for rounding in the table
        double onset = event.onset();
        if (Double.isNaN(onset)) {
            throw new BadInputException(
                    "%s: it has no onset, so the trial cannot be placed in %s.", event.place(), last.name());
        }
        if (onset < -1e-6 || event.duration() <= 0) {
            throw new BadInputException(
                    "%s: a trial needs an onset of 0 or more and a positive duration, got %s and %s.",
                    event.place(), onset, event.duration());
        }
        if (onset >= last.extent().end()) {
            throw new BadInputException(
                    "%s: onset %s s is past the end of %s (%.1f s). Are the onsets in samples?",
                    event.place(),
                    Require.plain(onset),
                    last.name(),
                    last.extent().end());
        }
        Source source = sources.stream()
                .filter(each -> each.extent().start() <= onset + 1e-6)
                .reduce((a, b) -> b)
                .orElseThrow();
        double end = source.extent().end();
        if (onset >= end || onset + event.duration() > end + slack) {
            throw new BadInputException(
                    source.equals(last)
                            ? "%s: the trial ends at %.2f s, past the end of %s (%.2f s). Is the duration in seconds?"
                            : "%s: the trial runs to %.2f s, and %s pauses at %.2f s. Remove it or shorten it.",
                    event.place(),
                    onset + event.duration(),
                    source.name(),
                    end);
        }
        Span span = new Span(
                Math.max(onset, source.extent().start()),
                Double.isNaN(event.duration()) ? end : Math.min(end, onset + event.duration()));
        return new Trial(source, span, event.text(), session, event.place());
    }
}
