/** MATLAB's files: version 5, which 6 and 7 share, and 7.3, which is HDF5. */
@NullMarked
package org.neuroengine.formats.internal.mat;

import org.jspecify.annotations.NullMarked;
