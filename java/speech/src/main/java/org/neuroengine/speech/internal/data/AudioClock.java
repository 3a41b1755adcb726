package org.neuroengine.speech.internal.data;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;

/**
 * Finds the sound that goes with a moment of a recording. The two share a clock, from which dropped samples and drift move
 * each of them.
 *
 * @param neural the recording's
 * @param lead the seconds by which the audio starts before the recording
 */
record AudioClock(Timeline neural, double lead, Contents audio) {
    /** Whether the sound is only shifted. */
    boolean isEven() {
        return neural.anchors().isEmpty()
                && audio.extras().timeline().anchors().isEmpty()
                && audio.stretches().size() == 1;
    }

    /** From the seconds into the recording to those into the audio's samples; NaN where the audio pauses. */
    double stored(double seconds) {
        double time = audio.extras().timeline().sampled(neural.stamped(seconds) + lead);
        List<Stretch> stretches = audio.stretches();
        int found =
                Collections.binarySearch(stretches, new Stretch(0, time), Comparator.comparingDouble(Stretch::onset));
        int index = found >= 0 ? found : Math.max(0, -found - 2);
        double stored =
                stretches.get(index).stored() + (time - stretches.get(index).onset());
        return index + 1 < stretches.size()
                        && stored >= stretches.get(index + 1).stored()
                ? Double.NaN
                : stored;
    }

    /** The seconds into the recording at which audio of this length ends. */
    double end(double stored) {
        Stretch last = audio.stretches().get(audio.stretches().size() - 1);
        return neural.sampled(audio.extras().timeline().stamped(last.onset() + (stored - last.stored())) - lead);
    }
}
