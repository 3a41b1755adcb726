/** From the tokens' log-probabilities at each frame to sentences. */
@NullMarked
package org.neuroengine.speech.internal.model.search;

import org.jspecify.annotations.NullMarked;
