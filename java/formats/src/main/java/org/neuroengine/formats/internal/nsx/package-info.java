/** Blackrock's NSx files of specifications 2.2 to 3.0. */
@NullMarked
package org.neuroengine.formats.internal.nsx;

import org.jspecify.annotations.NullMarked;
