/** Decoding to text: the encoder-decoder, its search, and word error rates. */
@NullMarked
package org.neuroengine.speech.internal.text;

import org.jspecify.annotations.NullMarked;
