/** Where work runs, and who hears about it. */
@NullMarked
package org.neuroengine.speech.internal.support.work;

import org.jspecify.annotations.NullMarked;
