/** The training steps that {@code bench} times. */
@NullMarked
package org.neuroengine.speech.internal.workload;

import org.jspecify.annotations.NullMarked;
