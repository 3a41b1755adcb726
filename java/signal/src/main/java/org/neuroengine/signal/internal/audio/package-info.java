/** Features of speech audio. */
@NullMarked
package org.neuroengine.signal.internal.audio;

import org.jspecify.annotations.NullMarked;
