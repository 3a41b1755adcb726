/** The one list of the kinds of model, and the recipes that they bring. */
@NullMarked
package org.neuroengine.speech.internal.model.kinds;

import org.jspecify.annotations.NullMarked;
