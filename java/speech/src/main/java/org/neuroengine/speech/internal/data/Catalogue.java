package org.neuroengine.speech.internal.data;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.labels.Labels;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.formats.internal.tree.Epochs;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** What each recording of a data set says about itself, read once. */
final class Catalogue {
    private static final int PROBES = 16;
    private static final int PROBE_BYTES = 2048;

    private final Context context;
    private final Map<List<Object>, Entry> known = new HashMap<>();
    private final Map<List<Object>, BadInputException> refused = new HashMap<>();
    private final Set<List<Object>> tiersSeen = new HashSet<>();
    private final Set<String> noticed = new HashSet<>();

    /** {@code epochs} is for a file that keeps its trials apart. */
    record Entry(
            Contents contents,
            Channel typical,
            String identity,
            @Nullable Epochs epochs) {}

    Catalogue(Context context) {
        this.context = context;
    }

    /** A thousand files of one kind would each say the same, so each notice is given once. */
    void notice(Path file, String notice) {
        if (noticed.add(notice.replaceAll("\\d+ by \\d+", ""))) {
            context.notice("%s: %s.", file.getFileName(), notice);
        }
    }

    Entry entry(Listing listing) {
        List<Object> key = List.of(listing.file(), listing.options(), listing.series());
        if (refused.containsKey(key)) {
            throw refused.get(key);
        }
        try {
            return known.computeIfAbsent(key, absent -> read(listing));
        } catch (BadInputException e) {
            refused.put(key, e);
            throw e;
        }
    }

    private Entry read(Listing listing) {
        context.stopIfAsked();
        try (Recording recording = Recordings.open(listing.file(), listing.options())) {
            Contents contents = recording.contents();
            contents.notices().forEach(notice -> notice(listing.file(), notice));
            Path samples = contents.extras().files().stream().findFirst().orElse(listing.file());
            return recording instanceof Epochs epochs
                    ? new Entry(contents, contents.typical(), identity(samples, ""), epochs)
                    : new Entry(contents, contents.typical(), identity(samples, listing.series()), null);
        }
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

    /** One for each stretch of a continuous recording. */
    List<Source> stretches(Listing listing, String place) {
        Entry entry = entry(listing);
        Contents contents = entry.contents();
        double rate = rate(listing, place);
        if (entry.typical().samples() == 0) {
            throw new BadInputException("%s: %s holds no samples.", place, listing.name());
        }
        if (!contents.extras().timeline().fits(rate)) {
            notice(
                    listing.file(),
                    "its column of times does not fit " + Require.plain(rate) + " Hz, and is not used; check the rate");
        }
        noticeTier(listing);
        List<Stretch> stretches = contents.stretches();
        List<Source> sources = new ArrayList<>();
        for (int i = 0; i < stretches.size(); i++) {
            Stretch stretch = stretches.get(i);
            double end = i + 1 < stretches.size()
                    ? stretches.get(i + 1).stored()
                    : entry.typical().samples() / rate;
            Span extent = new Span(stretch.onset(), stretch.onset() + end - stretch.stored());
            Source.Access access = new Source.Access(listing.name(), entry.identity(), null);
            sources.add(source(listing, contents, rate, extent, stretch.stored(), access));
        }
        return sources;
    }

    /** Most models read no phonemes, so a TextGrid that cannot be used is refused only by one that does. */
    private void noticeTier(Listing listing) {
        Path file = listing.companions().phonemes();
        String tier = listing.options().tier();
        if (file != null && Labels.isTextGrid(file) && tiersSeen.add(List.of(file, tier))) {
            try {
                Labels.phonemes(file, tier, notice -> notice(file, notice));
            } catch (BadInputException e) {
                String message = String.valueOf(e.getMessage());
                if (noticed.add(message.replace(file.toString(), ""))) {
                    context.notice("%s", message);
                }
            }
        }
    }

    /** One of the trials that a file keeps apart. */
    Source epoch(Listing listing, Epochs.Epoch epoch, String place) {
        Entry entry = entry(listing);
        double rate = rate(listing, place);
        if (epoch.samples() == 0) {
            throw new BadInputException("%s: %s holds no samples.", place, epoch.name());
        }
        String identity =
                new Digest().add(entry.identity()).add(epoch.name()).hex().substring(0, 16);
        Source.Access access = new Source.Access(listing.name() + ":" + epoch.name(), identity, epoch.opener());
        return source(listing, entry.contents(), rate, new Span(0, epoch.samples() / rate), 0, access);
    }

    /** Audio and phonemes are the recording's own unless others are listed. */
    private static Source source(
            Listing listing, Contents contents, double rate, Span extent, double stored, Source.Access access) {
        Listing.Companions listed = listing.companions();
        boolean ownAudio = listed.audio() == null && !contents.extras().audio().isEmpty();
        boolean ownPhonemes =
                listed.phonemes() == null && !contents.extras().phonemes().isEmpty();
        return new Source(
                listing.file(),
                listing.options().withTrials(0),
                rate,
                extent,
                stored,
                access,
                ownAudio ? listing.file() : listed.audio(),
                listed.audioOnset(),
                ownPhonemes ? listing.file() : listed.phonemes(),
                listed.simulated(),
                null);
    }

    /** The file's own rate, else the table's, else the default. */
    double rate(Listing listing, String place) {
        double stated = entry(listing).typical().rate();
        OptionalDouble listed = listing.listedRate();
        if (!Double.isNaN(stated)) {
            if (listed.isPresent() && Math.abs(listed.getAsDouble() - stated) > 1) {
                throw new BadInputException(
                        "%s: the rate is %s Hz here and %s Hz in %s. Correct it or leave it out.",
                        place, listed.getAsDouble(), stated, listing.name());
            }
            return stated;
        }
        if (listed.isPresent()) {
            return Limits.rate(place, listed.getAsDouble());
        }
        Double other = listing.otherRate();
        if (other == null) {
            throw new BadInputException(
                    "%s: %s does not state its sampling rate. Give --rate HZ or a rate column.", place, listing.name());
        }
        return Limits.rate(place, other);
    }
}
