/** What every kind of model has in common: its front end, its training job, and what can be asked of it once trained. */
@NullMarked
package org.neuroengine.speech.internal.model;

import org.jspecify.annotations.NullMarked;
