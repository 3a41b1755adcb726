/** NumPy's array files. */
@NullMarked
package org.neuroengine.formats.internal.npy;

import org.jspecify.annotations.NullMarked;
