/** Neurodata Without Borders, version 2. */
@NullMarked
package org.neuroengine.formats.internal.nwb;

import org.jspecify.annotations.NullMarked;
