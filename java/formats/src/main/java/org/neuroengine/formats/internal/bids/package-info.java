/** Folders in the Brain Imaging Data Structure, for intracranial EEG. */
@NullMarked
package org.neuroengine.formats.internal.bids;

import org.jspecify.annotations.NullMarked;
