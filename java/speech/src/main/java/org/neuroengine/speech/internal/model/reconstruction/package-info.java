/** Speech reconstruction after Berezutskaya et al. (2023): a window of brain activity to a frame of a spectrogram. */
@NullMarked
package org.neuroengine.speech.internal.model.reconstruction;

import org.jspecify.annotations.NullMarked;
