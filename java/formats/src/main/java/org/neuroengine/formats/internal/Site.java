package org.neuroengine.formats.internal;

import java.util.List;
import java.util.Locale;

/**
 * What a file says about where a channel comes from. Whatever it does not say is empty.
 *
 * @param fault why the lab marked it bad
 * @param position x, y and z in the file's own space
 */
public record Site(Kind kind, String fault, List<Double> position, String region, String group) {
    public static final Site UNKNOWN = of(Kind.UNKNOWN);

    /** NEURAL is any electrode on or in the head that is not ECoG. */
    public enum Kind {
        ECOG,
        NEURAL,
        OTHER,
        UNKNOWN;

        /** From a type as BIDS and EDF+ write it. */
        public static Kind named(String type) {
            String name = type.toUpperCase(Locale.ROOT);
            return name.isEmpty()
                    ? UNKNOWN
                    : name.equals("ECOG") ? ECOG : name.matches("S?EEG|DBS|LFP") ? NEURAL : OTHER;
        }
    }

    public static Site of(Kind kind) {
        return new Site(kind, "", List.of(), "", "");
    }

    /** For formats that have only a label: triggers, the heart and the like go by their usual names. */
    public static Site guessed(String label) {
        return label.matches(
                        "(?i)(status|trig(ger)?s?|sti|events?|mkr|ecg|ekg|eog|emg|resp|sao2|spo2|pulse|ainp|mic|audio)([^a-z].*)?")
                ? of(Kind.OTHER)
                : UNKNOWN;
    }
}
