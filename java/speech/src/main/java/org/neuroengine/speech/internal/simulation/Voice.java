package org.neuroengine.speech.internal.simulation;

import java.util.Map;
import java.util.Random;

/** A formant synthesiser: glottal pulses through three resonances, and shaped noise for friction and bursts. */
final class Voice {
    static final int RATE = 16_000;

    private static final int CONTROL_RATE = 500;
    private static final double[] BANDWIDTHS = {80, 110, 170};
    private static final Map<String, Double> HISS_HZ =
            Map.of("ridge", 5500.0, "palate", 3000.0, "velum", 2000.0, "teeth", 6500.0);

    private final double pitch;
    private final double tract;

    Voice(Random random) {
        pitch = 100 + 110 * random.nextDouble();
        tract = 0.95 + (pitch - 100) / 700; // higher voices have shorter vocal tracts
    }

    float[] speak(Performance performance, Random random) {
        Phoneme[] timeline = performance.timeline(CONTROL_RATE);
        int step = RATE / CONTROL_RATE;
        float[] audio = new float[timeline.length * step];
        double[] formants = Phoneme.PAUSE.formants().clone();
        Resonator[] tractFilters = {new Resonator(), new Resonator(), new Resonator()};
        Resonator hiss = new Resonator();
        double voicing = 0;
        double friction = 0;
        double phase = 0;
        double speaking = 0; // seconds since the last pause, over which the pitch falls
        for (int t = 0; t < timeline.length; t++) {
            Phoneme phoneme = timeline[t];
            boolean release = !phoneme.equals(timeline[Math.min(t + 12, timeline.length - 1)]);
            speaking = phoneme.is("pause") ? 0 : speaking + 1.0 / CONTROL_RATE;
            voicing += 0.3 * (voicing(phoneme) - voicing);
            friction += 0.4 * (friction(phoneme, release) - friction);
            for (int f = 0; f < formants.length; f++) {
                formants[f] += 0.12 * (phoneme.formants()[f] - formants[f]);
                tractFilters[f].tune(formants[f] * tract / RATE, BANDWIDTHS[f] / RATE);
            }
            hiss.tune(HISS_HZ.getOrDefault(phoneme.place(), 1400.0) / RATE, 1500.0 / RATE)
                    .normalised();
            for (int i = t * step; i < (t + 1) * step; i++) {
                phase += pitch * (0.9 + 0.25 / (1 + speaking)) / RATE;
                phase -= Math.floor(phase);
                double sound = voicing * (1 - 2 * phase);
                for (Resonator formant : tractFilters) {
                    sound = formant.next(sound);
                }
                double noise = 2 * random.nextFloat() - 1;
                audio[i] = (float) (0.08 * sound + 0.07 * friction * hiss.next(noise) + 0.001 * noise);
            }
        }
        return audio;
    }

    private static double voicing(Phoneme phoneme) {
        return !phoneme.voiced()
                ? 0
                : switch (phoneme.manner()) {
                    case "vowel" -> 1;
                    case "glide" -> 0.7;
                    case "nasal" -> 0.45;
                    default -> 0.2;
                };
    }

    private static double friction(Phoneme phoneme, boolean release) {
        double strength = phoneme.is("ridge") || phoneme.is("palate") ? 1 : 0.35;
        return phoneme.is("fricative") || (phoneme.is("stop") && release) ? strength * (phoneme.voiced() ? 0.5 : 1) : 0;
    }
}
