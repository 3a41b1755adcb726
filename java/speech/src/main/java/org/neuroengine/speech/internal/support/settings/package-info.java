/** What people type: YAML and JSON to records, checks on values, and the nearest name to a wrong one. */
@NullMarked
package org.neuroengine.speech.internal.support.settings;

import org.jspecify.annotations.NullMarked;
