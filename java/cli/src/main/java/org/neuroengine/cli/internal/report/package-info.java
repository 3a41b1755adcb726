/** Reports: single HTML files with no scripts, made from what a run left in its folder. */
@NullMarked
package org.neuroengine.cli.internal.report;

import org.jspecify.annotations.NullMarked;
