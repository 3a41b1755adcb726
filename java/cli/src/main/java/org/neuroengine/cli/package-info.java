/** The entry point of the jar. */
@NullMarked
package org.neuroengine.cli;

import org.jspecify.annotations.NullMarked;
