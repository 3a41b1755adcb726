/** Finds NVIDIA's libraries, loads them, and binds those that JCuda cannot. */
@NullMarked
package org.neuroengine.cuda.internal.library;

import org.jspecify.annotations.NullMarked;
