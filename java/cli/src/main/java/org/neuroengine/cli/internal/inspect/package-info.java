/** What {@code inspect} finds. Each record's fields are its JSON. */
@NullMarked
package org.neuroengine.cli.internal.inspect;

import org.jspecify.annotations.NullMarked;
