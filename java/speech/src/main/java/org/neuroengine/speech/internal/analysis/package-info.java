/** Questions about data and trained models: which electrodes matter, and whether sound has leaked into them. */
@NullMarked
package org.neuroengine.speech.internal.analysis;

import org.jspecify.annotations.NullMarked;
