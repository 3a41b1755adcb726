/** Many training runs as independent jobs, each with a durable result: comparisons of conditions, and tuning. */
@NullMarked
package org.neuroengine.speech.internal.study;

import org.jspecify.annotations.NullMarked;
