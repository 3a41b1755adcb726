/** What the models that decode to text share: examples, guesses, transcriptions and streams. */
@NullMarked
package org.neuroengine.speech.internal.model.text;

import org.jspecify.annotations.NullMarked;
