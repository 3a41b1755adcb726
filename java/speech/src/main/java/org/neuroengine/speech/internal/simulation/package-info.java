/**
 * Simulated participants, for trying and testing the product without patients' data. Speech drives articulators,
 * articulators drive high gamma, and noise covers both. Nothing here is fitted to real cortex or to a published score.
 */
@NullMarked
package org.neuroengine.speech.internal.simulation;

import org.jspecify.annotations.NullMarked;
