/** Steps that take samples as they come and never look ahead. */
@NullMarked
package org.neuroengine.signal.internal.online;

import org.jspecify.annotations.NullMarked;
