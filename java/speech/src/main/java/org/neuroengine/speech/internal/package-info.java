/** The implementation. Data flows one way through it: file, recording, pipeline, trials, batch, model, run folder. */
@NullMarked
package org.neuroengine.speech.internal;

import org.jspecify.annotations.NullMarked;
