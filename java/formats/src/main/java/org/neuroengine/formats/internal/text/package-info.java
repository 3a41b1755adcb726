/** Text files as people and spreadsheets save them: encodings, tables, numbers, and signals in CSV. */
@NullMarked
package org.neuroengine.formats.internal.text;

import org.jspecify.annotations.NullMarked;
