/** What a run leaves on disk. Every format here has a version, and every file is written whole or not at all. */
@NullMarked
package org.neuroengine.speech.internal.support.store;

import org.jspecify.annotations.NullMarked;
