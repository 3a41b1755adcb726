/** WAV audio. */
@NullMarked
package org.neuroengine.formats.internal.wav;

import org.jspecify.annotations.NullMarked;
