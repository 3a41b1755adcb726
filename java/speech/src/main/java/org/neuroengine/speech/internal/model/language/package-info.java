/** Words, how they are spelt or pronounced, and how likely they are after each other. */
@NullMarked
package org.neuroengine.speech.internal.model.language;

import org.jspecify.annotations.NullMarked;
