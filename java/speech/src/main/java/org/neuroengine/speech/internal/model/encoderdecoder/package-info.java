/** The encoder-decoder of Makin, Moses and Chang (2020), and its attentive variant. */
@NullMarked
package org.neuroengine.speech.internal.model.encoderdecoder;

import org.jspecify.annotations.NullMarked;
