/** The contrastive pretraining of Yuan and Makin (2024). */
@NullMarked
package org.neuroengine.speech.internal.model.wav2vec;

import org.jspecify.annotations.NullMarked;
