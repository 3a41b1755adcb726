package org.neuroengine.speech.internal.simulation;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.formats.internal.readers.Recordings;
import org.neuroengine.signal.internal.Resampled;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.signal.internal.audio.LogMel;
import org.neuroengine.signal.internal.audio.MelScale;
import org.neuroengine.speech.internal.data.LiveChannel;
import org.neuroengine.speech.internal.support.settings.Names;

/** One speaker's real recordings, named word_speaker_take.wav or word_take.wav. A block has each word once, in a take that no other block has. */
final class RecordedWords {
    /** The cortex follows the 40 dB below each band's loudest. */
    private static final double RANGE = 2;

    private final Map<String, List<Path>> takes = new TreeMap<>(Names.NATURAL);

    RecordedWords(Path folder, Simulation simulation) {
        Map<String, List<Path>> speakers = new TreeMap<>(Names.NATURAL);
        FileNames.children(folder).stream()
                .filter(file -> FileNames.extension(file).equals("wav"))
                .sorted(Comparator.comparing(Path::toString, Names.NATURAL))
                .forEach(file -> speakers.computeIfAbsent(
                                parts(file).length > 2 ? parts(file)[1] : "", name -> new ArrayList<>())
                        .add(file));
        if (speakers.isEmpty()) {
            throw new BadInputException("%s: there are no WAV files in this folder.", folder);
        }
        String speaker = requireNonNullElse(
                simulation.options().speaker(),
                List.copyOf(speakers.keySet()).get(Math.floorMod(simulation.participant(), speakers.size())));
        if (!speakers.containsKey(speaker)) {
            throw new BadInputException(
                    "%s: there is no speaker %s. %s", folder, speaker, Names.suggest(speaker, speakers.keySet()));
        }
        speakers.get(speaker)
                .forEach(file -> takes.computeIfAbsent(parts(file)[0], word -> new ArrayList<>())
                        .add(file));
    }

    private static String[] parts(Path file) {
        return FileNames.stem(file).split("_", -1);
    }

    /** The most blocks that there are takes for. */
    int blocks() {
        return takes.values().stream().mapToInt(List::size).max().orElseThrow();
    }

    Speech block(int take, Random random) {
        List<String> words = new ArrayList<>(takes.keySet().stream()
                .filter(word -> take < takes.getOrDefault(word, List.of()).size())
                .toList());
        Collections.shuffle(words, random);
        List<Samples> sounds = words.stream()
                .map(word -> read(takes.getOrDefault(word, List.of()).get(take)))
                .toList();
        double rate = sounds.get(0).rate();
        float[] audio = new float
                [(int) (rate
                        * (3
                                + sounds.stream()
                                        .mapToDouble(sound -> sound.length() / sound.rate() + 2.1)
                                        .sum()))];
        for (int i = 0; i < audio.length; i++) {
            audio[i] = (float) (3e-4 * random.nextGaussian()); // a quiet room
        }
        List<Event> trials = new ArrayList<>();
        long now = 1500; // ms
        for (int i = 0; i < words.size(); i++) {
            float[] samples = Samples.of(Resampled.to(rate, sounds.get(i))).values();
            for (int t = 0; t < samples.length; t++) {
                audio[(int) (now * rate / 1000) + t] += samples[t];
            }
            // Whoever marks the trials leaves a little room on both sides.
            long length = Math.round(1000 * samples.length / rate);
            long before = 50L + random.nextInt(50);
            trials.add(new Event(
                    (now - before) / 1000.0, (before + length + 100 + random.nextInt(100)) / 1000.0, words.get(i)));
            now += length + 1600 + random.nextInt(500);
        }
        Samples all = new Samples(rate, 1, audio);
        return new Speech(trials, List.of(), all, drives(all));
    }

    private static Samples read(Path file) {
        try (Recording recording = Recordings.open(file)) {
            Channel channel = recording.contents().channels().get(0);
            int[] live = {LiveChannel.of(recording, file, notice -> {})};
            return new Samples(channel.rate(), 1, recording.read(live, 0, Math.toIntExact(channel.samples())));
        }
    }

    /** Real recordings come with no articulation, so the loudness of ten bands stands in for it. */
    private static double[][] drives(Samples audio) {
        int bands = Phoneme.ARTICULATORS;
        float[] mels = Samples.of(new LogMel(
                        audio,
                        MelScale.of(bands, audio.rate()),
                        Integer.highestOneBit((int) (0.05 * audio.rate())),
                        Performance.RATE))
                .values();
        double[] loudest = IntStream.range(0, bands)
                .mapToDouble(band -> IntStream.range(0, mels.length / bands)
                        .mapToDouble(t -> mels[t * bands + band])
                        .max()
                        .orElseThrow())
                .toArray();
        return IntStream.range(0, mels.length / bands)
                .mapToObj(t -> IntStream.range(0, bands)
                        .mapToDouble(band -> Math.max(0, 1 + (mels[t * bands + band] - loudest[band]) / RANGE))
                        .toArray())
                .toArray(double[][]::new);
    }
}
