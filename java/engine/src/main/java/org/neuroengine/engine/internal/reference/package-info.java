/** The float64 back end: the specification that the others are tested against. */
@NullMarked
package org.neuroengine.engine.internal.reference;

import org.jspecify.annotations.NullMarked;
