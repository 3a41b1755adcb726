/** Trials: which stretch of which recording goes with which words, and which of them are held out. */
@NullMarked
package org.neuroengine.speech.internal.data;

import org.jspecify.annotations.NullMarked;
