/** Whole jobs, from DATA to a run folder. */
@NullMarked
package org.neuroengine.speech.internal.run;

import org.jspecify.annotations.NullMarked;
