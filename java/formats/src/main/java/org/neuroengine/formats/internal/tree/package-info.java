/** Files that are trees of named values (MATLAB, HDF5, NumPy), and the recording or the trials that lie in one. */
@NullMarked
package org.neuroengine.formats.internal.tree;

import org.jspecify.annotations.NullMarked;
