package org.neuroengine.speech.internal.simulation;

import java.util.List;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.signal.internal.Samples;

/**
 * What a participant says in one block.
 *
 * @param drives [time at {@link Performance#RATE}][{@link Phoneme#ARTICULATORS}]: what the cortex follows
 */
record Speech(List<Event> trials, List<Event> phonemes, Samples audio, double[][] drives) {}
