/** The choice of a reader for a file. It knows every format, and no format knows it. */
@NullMarked
package org.neuroengine.formats.internal.readers;

import org.jspecify.annotations.NullMarked;
