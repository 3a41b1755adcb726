package org.neuroengine.speech.internal.data;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.speech.internal.support.settings.Names;

/** Some channels of an open recording, as a signal. */
record Recorded(Recording recording, int[] picked, double rate) implements Signal {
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

    static Recorded named(Recording recording, Source source, List<String> names) {
        List<Channel> channels = recording.contents().channels();
        Map<String, Integer> places = recording.contents().positions();
        List<String> missing =
                names.stream().filter(name -> !places.containsKey(name)).toList();
        if (!missing.isEmpty()) {
            throw new BadInputException(
                    "%s: it lacks the channels %s. It has %s.",
                    source.file(),
                    Names.list(missing),
                    Names.list(channels.stream().map(Channel::name).toList()));
        }
        int[] picked =
                names.stream().mapToInt(name -> places.getOrDefault(name, -1)).toArray();
        List<Double> rates = IntStream.of(picked)
                .mapToObj(c -> channels.get(c).rate())
                .distinct()
                .toList();
        if (rates.size() > 1) {
            throw new BadInputException(
                    "%s: the channels are at %s Hz. Pick those of one rate with --channels.",
                    source.file(), Names.list(rates));
        }
        return new Recorded(recording, picked, rates.get(0).isNaN() ? source.rate() : rates.get(0));
    }
}
