/** The European Data Format: EDF, EDF+, and their 24-bit forms BDF and BDF+. */
@NullMarked
package org.neuroengine.formats.internal.edf;

import org.jspecify.annotations.NullMarked;
