/** What the formats built on HDF5 share. */
@NullMarked
package org.neuroengine.formats.internal.hdf5;

import org.jspecify.annotations.NullMarked;
