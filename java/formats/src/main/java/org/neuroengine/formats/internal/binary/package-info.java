/** Samples stored as plain arrays of numbers, which most formats are once their header is read. */
@NullMarked
package org.neuroengine.formats.internal.binary;

import org.jspecify.annotations.NullMarked;
