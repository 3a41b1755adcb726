/** The contract between tensors and the hardware, and the plain values that describe each call across it. */
@NullMarked
package org.neuroengine.engine.internal.backend;

import org.jspecify.annotations.NullMarked;
