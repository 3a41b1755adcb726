/** What the models that give sound share: renditions of trials, and listening tests. */
@NullMarked
package org.neuroengine.speech.internal.model.audio;

import org.jspecify.annotations.NullMarked;
