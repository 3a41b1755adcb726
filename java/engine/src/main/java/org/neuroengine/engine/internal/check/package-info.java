/** The op table, and the checks that the tests and {@code selftest} run from it. */
@NullMarked
package org.neuroengine.engine.internal.check;

import org.jspecify.annotations.NullMarked;
