/** Programs that embed the library. */
@NullMarked
package org.neuroengine.examples;

import org.jspecify.annotations.NullMarked;
