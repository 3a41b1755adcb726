/** Tests, and the small models that have a closed form or one optimum. */
@NullMarked
package org.neuroengine.speech.internal.support.statistics;

import org.jspecify.annotations.NullMarked;
