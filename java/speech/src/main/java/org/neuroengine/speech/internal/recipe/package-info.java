/** Recipes: the settings of a run, read from YAML and checked before any work starts. */
@NullMarked
package org.neuroengine.speech.internal.recipe;

import org.jspecify.annotations.NullMarked;
