/** BrainVision's three files: a header, markers and binary samples. */
@NullMarked
package org.neuroengine.formats.internal.brainvision;

import org.jspecify.annotations.NullMarked;
