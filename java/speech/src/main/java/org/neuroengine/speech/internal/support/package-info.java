/** What every stage uses. Nothing here knows of trials, pipelines or models. */
@NullMarked
package org.neuroengine.speech.internal.support;

import org.jspecify.annotations.NullMarked;
