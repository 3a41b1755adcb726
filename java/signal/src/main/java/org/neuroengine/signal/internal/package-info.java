/** Signals, and steps that compute one signal from another on demand, in bounded memory. */
@NullMarked
package org.neuroengine.signal.internal;

import org.jspecify.annotations.NullMarked;
