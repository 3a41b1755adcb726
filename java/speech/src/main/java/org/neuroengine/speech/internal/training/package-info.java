/** The training loop, for any network: batches, micro-batches, the moving average and checkpoints. */
@NullMarked
package org.neuroengine.speech.internal.training;

import org.jspecify.annotations.NullMarked;
