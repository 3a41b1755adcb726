package org.neuroengine.speech.internal.data;

import java.nio.file.Path;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.speech.internal.Names;

/** Some channels of an open recording, as a signal. */
public record Recorded(Recording recording, int[] picked, double rate) implements Signal {
    @Override
    public long length() {
        return recording.contents().channels().get(picked[0]).samples();
    }

    @Override
    public int channels() {
        return picked.length;
    }

    @Override
    public float[] read(long from, int count) {
        return recording.read(picked, from, count);
    }

    /** Matches channels by name, whatever their order in the file. */
    public static Recorded named(Recording recording, Source source, List<String> names) {
        List<String> present =
                recording.contents().channels().stream().map(Channel::name).toList();
        List<String> missing =
                names.stream().filter(name -> !present.contains(name)).toList();
        if (!missing.isEmpty()) {
            throw new BadInputException(
                    "%s: it lacks the channels %s. It has %s.",
                    source.file(), Names.list(missing), Names.list(present));
        }
        return new Recorded(recording, names.stream().mapToInt(present::indexOf).toArray(), source.rate());
    }

    /** The first channel of an audio file. */
    public static Recorded audio(Recording recording, Path file) {
        double rate = recording.contents().channels().get(0).rate();
        if (Double.isNaN(rate)) {
            throw new BadInputException("%s: audio must state its rate. Save it as WAV.", file);
        }
        return new Recorded(recording, new int[] {0}, rate);
    }
}
