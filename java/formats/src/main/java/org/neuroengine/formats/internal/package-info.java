/** The contract that every reader keeps, and what readers share. Each format has a package below. */
@NullMarked
package org.neuroengine.formats.internal;

import org.jspecify.annotations.NullMarked;
