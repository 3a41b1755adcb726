/** Open-vocabulary decoding with CTC, offline and as the samples come. */
@NullMarked
package org.neuroengine.speech.internal.model.ctc;

import org.jspecify.annotations.NullMarked;
