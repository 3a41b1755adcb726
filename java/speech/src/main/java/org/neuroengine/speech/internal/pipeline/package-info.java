/** From raw recordings to the features that a model reads. Whatever is fitted here sees training trials alone. */
@NullMarked
package org.neuroengine.speech.internal.pipeline;

import org.jspecify.annotations.NullMarked;
