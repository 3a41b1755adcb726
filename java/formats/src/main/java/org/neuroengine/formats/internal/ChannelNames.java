package org.neuroengine.formats.internal;

import java.util.regex.Pattern;

/** Tells from its label that a channel is no electrode, the way clinical systems and amplifiers name them. */
public final class ChannelNames {
    /** Nihon Kohden's exports start every label with POL or EEG, whatever it records. */
    private static final Pattern DRESSING = Pattern.compile("(?i)^(pol|eeg|ecog|seeg)[ _:-]+|[ _-]+(ref|org)$");

    private static final String ENDING = "([^a-z].*)?";
    private static final Pattern MUSCLE = Pattern.compile("(?i)(.*[^a-z])?[lrs]?emg[lr]?" + ENDING + "|chin\\d?");

    /** No lab calls an electrode by these. */
    private static final Pattern SURELY_OTHER = Pattern.compile("(?i)(.*[^a-z])?[lrhv]?(ecg|ekg|eog)[a-z]?" + ENDING
            + "|(status|trig(ger)?s?|events?|mkr|mark(er)?s?|ttl|sync|resp(iration)?|sao2|spo2|osat|pleth|puls(e|erate)?"
            + "|etco2|co2(wave)?|airflow|photic|photo(diode)?|microphone|audio|sound|speaker|ainp|anin|analog"
            + "|oxim(eter|etry)|oxygen|heart[ _]?rate|beat|snor(e|ing)|thorax|abdo(men)?|chest|nasal|flow|xyz"
            + "|patient[ _]?event|accel(erometer)?|gyro|battery)" + ENDING + "|\\$.*");

    /** A shaft of depth electrodes may have one of these names, so a stated type outweighs them. */
    private static final Pattern LIKELY_OTHER = Pattern.compile("(?i)(sti|mic|thor|abd)" + ENDING
            + "|(dc|adc|aux|din|misc)[ _-]?\\d*[+-]?|pr|hr|bp|loc|roc|temp|stim|ibi|bursts|suppr|gnd|ground");

    private ChannelNames() {}

    /** Unknown for what may be an electrode. */
    public static Site.Kind kind(String label) {
        Site.Kind sure = sureKind(label);
        boolean likely =
                LIKELY_OTHER.matcher(bare(label)).matches() || label.strip().equalsIgnoreCase("POL E");
        return sure == Site.Kind.UNKNOWN && likely ? Site.Kind.OTHER : sure;
    }

    /** For a channel that also has a type. Converters give every channel the same one, so a sure label outweighs it. */
    public static Site.Kind kind(String label, Site.Kind typed) {
        if (typed == Site.Kind.UNKNOWN) {
            return kind(label);
        }
        Site.Kind sure = sureKind(label);
        return sure == Site.Kind.UNKNOWN ? typed : sure;
    }

    private static Site.Kind sureKind(String label) {
        String bare = bare(label);
        if (MUSCLE.matcher(bare).matches()) {
            return Site.Kind.EMG;
        }
        boolean nihonKohdenInput = label.regionMatches(true, 0, "POL DC", 0, 6) && bare.matches("(?i)dc\\d\\d");
        return nihonKohdenInput || SURELY_OTHER.matcher(bare).matches() ? Site.Kind.OTHER : Site.Kind.UNKNOWN;
    }

    private static String bare(String label) {
        return label.length() > 80 ? "" : DRESSING.matcher(label.strip()).replaceAll("");
    }
}
