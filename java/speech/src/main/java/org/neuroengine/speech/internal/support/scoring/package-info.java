/** Scores beside their chance levels, error rates, and figures for a report. */
@NullMarked
package org.neuroengine.speech.internal.support.scoring;

import org.jspecify.annotations.NullMarked;
