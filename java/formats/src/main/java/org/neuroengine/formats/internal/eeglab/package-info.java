/** EEGLAB's data sets: a MAT file that ends in .set, with its samples inside or in a .fdt file. */
@NullMarked
package org.neuroengine.formats.internal.eeglab;

import org.jspecify.annotations.NullMarked;
