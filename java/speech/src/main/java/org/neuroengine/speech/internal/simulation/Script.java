package org.neuroengine.speech.internal.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neuroengine.speech.internal.support.settings.Documents;

/** Sentences built from a few phrases, so that they share words and differ in little. */
final class Script {
    /** Every sentence, in a fixed random order. */
    static final List<Line> LINES = all();

    private Script() {}

    /** A sentence or a part of one. */
    record Line(String text, List<Phoneme> phonemes) {
        Line then(Line next) {
            return new Line(
                    (text + " " + next.text).strip(),
                    Stream.concat(phonemes.stream(), next.phonemes.stream()).toList());
        }
    }

    private static List<Line> all() {
        List<String[]> rows = Documents.resource(Script.class, "phrases.tsv")
                .lines()
                .map(line -> line.split("\t"))
                .toList();
        Line nothing = new Line("", List.of());
        List<Line> lines = List.of(nothing);
        for (String role : List.of("subject", "verb", "object", "ending")) {
            List<Line> phrases = rows.stream()
                    .filter(row -> row[0].equals(role))
                    .map(row -> new Line(
                            row[1],
                            Stream.of(row[2].split(" ")).map(Phoneme::named).toList()))
                    .collect(Collectors.toCollection(ArrayList::new));
            if (role.equals("ending")) {
                phrases.add(nothing);
            }
            lines = lines.stream()
                    .flatMap(start -> phrases.stream().map(start::then))
                    .collect(Collectors.toCollection(ArrayList::new));
        }
        Collections.shuffle(lines, new Random(1));
        return List.copyOf(lines);
    }
}
