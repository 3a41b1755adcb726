/** Files of labelled times: Praat's TextGrid, and tables with onsets. */
@NullMarked
package org.neuroengine.formats.internal.labels;

import org.jspecify.annotations.NullMarked;
