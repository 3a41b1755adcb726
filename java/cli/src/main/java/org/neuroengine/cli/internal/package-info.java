/** The command line: a class for each command. Results go to standard output, and all else to standard error. */
@NullMarked
package org.neuroengine.cli.internal;

import org.jspecify.annotations.NullMarked;
