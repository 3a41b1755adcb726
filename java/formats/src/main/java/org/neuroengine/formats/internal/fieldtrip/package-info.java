/** FieldTrip's raw data structure in a MAT file, continuous or in trials. */
@NullMarked
package org.neuroengine.formats.internal.fieldtrip;

import org.jspecify.annotations.NullMarked;
