package org.neuroengine.speech.internal.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.support.settings.Documents;

/** A speech sound: how it is made, how long it lasts, and its first three formants in Hz. */
record Phoneme(String name, String manner, String place, boolean voiced, double seconds, double[] formants) {
    static final Map<String, Phoneme> ALL = Documents.resource(Phoneme.class, "phonemes.tsv")
            .lines()
            .skip(1)
            .map(line -> line.split("\t"))
            .map(cells -> new Phoneme(
                    cells[0],
                    cells[1],
                    cells[2],
                    cells[3].equals("1"),
                    Double.parseDouble(cells[4]) / 1000,
                    Stream.of(cells).skip(5).mapToDouble(Double::parseDouble).toArray()))
            .collect(Collectors.toUnmodifiableMap(Phoneme::name, Function.identity()));
    static final Phoneme PAUSE = named("pau");
    /** The length of {@link #articulation}. */
    static final int ARTICULATORS = 10;

    static Phoneme named(String name) {
        return requireNonNull(ALL.get(name), name);
    }

    boolean is(String mannerOrPlace) {
        return manner.equals(mannerOrPlace) || place.equals(mannerOrPlace);
    }

    /** Targets from 0 at rest to about 1, in the order in which they lie down the motor strip. */
    double[] articulation() {
        double closure = is("stop") || is("nasal") ? 1 : 0.7;
        double open = is("vowel") || is("glide") ? 1 : 0;
        return new double[] {
            voiced ? 1 : 0, // larynx
            is("lips") ? closure : 0,
            open * Math.max(0, 1200 - formants[1]) / 400, // rounding
            open * (formants[0] - 250) / 450, // jaw
            is("ridge") ? closure : is("teeth") ? 0.4 : 0, // tongue tip
            is("palate") ? closure : 0, // tongue blade
            open * Math.max(0, formants[1] - 1300) / 900, // tongue front
            is("velum") ? closure : open * Math.max(0, 2400 - formants[2]) / 1000, // tongue back
            is("nasal") ? 1 : 0, // velum
            is("fricative") ? 1 : is("stop") && !voiced ? 0.5 : 0 // airflow
        };
    }
}
