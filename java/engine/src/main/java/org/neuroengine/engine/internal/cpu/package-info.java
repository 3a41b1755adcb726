/**
 * The float32 back end on all cores.
 *
 * <p>No result depends on the number of threads: work is cut either at fixed places, or between outputs that are
 * computed alike wherever the cut falls.
 */
@NullMarked
package org.neuroengine.engine.internal.cpu;

import org.jspecify.annotations.NullMarked;
