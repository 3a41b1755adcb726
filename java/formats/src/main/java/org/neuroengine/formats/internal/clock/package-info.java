/** From the times at which samples were stamped to a rate, pauses, and the place of each time among the samples. */
@NullMarked
package org.neuroengine.formats.internal.clock;

import org.jspecify.annotations.NullMarked;
