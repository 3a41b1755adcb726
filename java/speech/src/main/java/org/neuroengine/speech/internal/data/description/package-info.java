/** Data set descriptions: the YAML file, the built-in ones, and the files that one names in a folder. */
@NullMarked
package org.neuroengine.speech.internal.data.description;

import org.jspecify.annotations.NullMarked;
