package org.neuroengine.formats.internal.clock;

import java.util.List;
import org.neuroengine.formats.internal.Stretch;
import org.neuroengine.formats.internal.Timeline;

/**
 * When a recording's samples were taken.
 *
 * @param origin the time of the first sample on the file's clock
 * @param notices what was odd about the stamps
 */
public record Timing(double rate, double origin, List<Stretch> stretches, Timeline timeline, List<String> notices) {
    /** Of samples that have a rate and no stamps. */
    public static Timing even(double rate, double origin) {
        return new Timing(rate, origin, List.of(Stretch.FIRST), Timeline.EVEN, List.of());
    }
}
