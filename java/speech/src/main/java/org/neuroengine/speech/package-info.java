/** Decoding speech from brain recordings, for programs that embed the library. */
@NullMarked
package org.neuroengine.speech;

import org.jspecify.annotations.NullMarked;
