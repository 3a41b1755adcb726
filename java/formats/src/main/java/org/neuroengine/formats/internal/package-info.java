/** The contract that every reader keeps, and the choice of a reader for a file. Each format has a package below. */
@NullMarked
package org.neuroengine.formats.internal;

import org.jspecify.annotations.NullMarked;
