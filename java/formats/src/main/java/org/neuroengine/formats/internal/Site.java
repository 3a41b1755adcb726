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
        EMG,
        OTHER,
        UNKNOWN;

        /** From a type as BIDS and EDF+ write it. */
        public static Kind named(String type) {
            return switch (type.toUpperCase(Locale.ROOT)) {
                case "", "UNKNOWN" -> UNKNOWN;
                case "ECOG" -> ECOG;
                case "EEG", "SEEG", "IEEG", "DBS", "LFP" -> NEURAL;
                case "EMG" -> EMG;
                default -> OTHER;
            };
        }

        /** From a type that is free text. Toolboxes call every electrode EEG, and much else by names of their own. */
        public static Kind hinted(String type) {
            Kind named = named(type);
            if (named == OTHER) {
                return type.equalsIgnoreCase("misc") ? OTHER : ChannelNames.kind(type);
            }
            return type.equalsIgnoreCase("eeg") ? UNKNOWN : named;
        }
    }

    public static Site of(Kind kind) {
        return new Site(kind, "", List.of(), "", "");
    }
}
