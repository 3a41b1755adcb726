/** What callers see of the file readers: the exception for input that cannot be used. */
@NullMarked
package org.neuroengine.formats;

import org.jspecify.annotations.NullMarked;
