package org.neuroengine.formats.internal.fieldtrip;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.LabelColumn;
import org.neuroengine.formats.internal.Limits;
import org.neuroengine.formats.internal.text.Numerals;
import org.neuroengine.formats.internal.tree.Numbers;
import org.neuroengine.formats.internal.tree.Struct;
import org.neuroengine.formats.internal.tree.Value;

/**
 * The events and artefacts that are kept with a FieldTrip structure. They count the samples of the original recording
 * from 1, and {@code sampleinfo} gives each trial's first and last of those.
 */
final class Marks {
    private final List<Numbers> trials;
    private final double[] sampleInfo;
    private final List<Map<String, String>> events;
    private final List<Artefact> artefacts = new ArrayList<>();

    private record Artefact(double first, double last, String kind) {}

    Marks(Path file, Value root, Struct data, List<Numbers> trials, List<String> notices) {
        this.trials = trials;
        Struct variables = new Struct(List.of(), root);
        Struct settings = data.inner("cfg");
        List<Map<String, String>> listed = (settings.has("event") ? settings : variables).rows(file, "event");
        events = new ArrayList<>(
                listed.stream().filter(row -> row.containsKey("sample")).toList());
        for (Struct definitions :
                List.of(settings.inner("artfctdef"), variables.inner("cfg").inner("artfctdef"))) {
            for (String kind : definitions.value().names()) {
                double[] spans = definitions.inner(kind).numbers("artifact");
                for (int i = 0; i + 1 < spans.length; i += 2) {
                    artefacts.add(new Artefact(spans[i], spans[i + 1], kind));
                }
            }
        }
        Limits.count(file, (long) artefacts.size() * trials.size() / 1000, "thousand pairs of an artefact and a trial");
        sampleInfo = data.numbers("sampleinfo");
        if (!isOnOriginalClock() && !(events.isEmpty() && artefacts.isEmpty())) {
            notices.add(
                    "its events and artefacts are left out: it has no sampleinfo that fits its trials, as after resampling");
            events.clear();
            artefacts.clear();
        }
    }

    private boolean isOnOriginalClock() {
        boolean fits = sampleInfo.length == 2 * trials.size();
        for (int i = 0; fits && i < trials.size(); i++) {
            fits = sampleInfo[2 * i + 1] - sampleInfo[2 * i] + 1
                    == trials.get(i).size(1);
        }
        return fits;
    }

    /** Within the first trial, which may be only a part of the original recording. */
    List<Event> events(double rate) {
        List<Event> inside = new ArrayList<>();
        for (int i = 0; i < events.size(); i++) {
            Map<String, String> row = new LinkedHashMap<>(events.get(i));
            double sample = Numerals.POINT.parse(row.getOrDefault("sample", ""));
            double samples = Numerals.POINT.parse(row.getOrDefault("duration", ""));
            if (!row.getOrDefault("value", "").isEmpty()) {
                row.put("label", row.remove("value")); // the type only says where the value came from
            }
            row.putIfAbsent("label", "");
            if (!(sample < sampleInfo[0] || sample > sampleInfo[1])) {
                inside.add(new Event(
                        (sample - sampleInfo[0]) / rate,
                        samples > 0 ? samples / rate : 0,
                        "",
                        "event " + (i + 1),
                        row));
            }
        }
        List<Event> all = new ArrayList<>(LabelColumn.provisional(inside));
        for (Artefact span : artefacts) {
            all.add(new Event(
                    (span.first() - sampleInfo[0]) / rate,
                    (span.last() - span.first() + 1) / rate,
                    "artifact/" + span.kind()));
        }
        return all;
    }

    /** For each trial, true if an artefact reaches into it. */
    List<String> badTrials() {
        List<String> bad = new ArrayList<>();
        for (int i = 0; i < trials.size(); i++) {
            boolean touched = false;
            for (Artefact span : artefacts) {
                touched |= span.first() <= sampleInfo[2 * i + 1] && span.last() >= sampleInfo[2 * i];
            }
            bad.add(String.valueOf(touched));
        }
        return bad;
    }
}
