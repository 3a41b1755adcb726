/** The phoneme HMM that Makin, Moses and Chang (2020) compare their network with. */
@NullMarked
package org.neuroengine.speech.internal.model.hmm;

import org.jspecify.annotations.NullMarked;
