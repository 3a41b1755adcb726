/** What the other modules share with the engine, and users do not. */
@NullMarked
package org.neuroengine.engine.internal;

import org.jspecify.annotations.NullMarked;
