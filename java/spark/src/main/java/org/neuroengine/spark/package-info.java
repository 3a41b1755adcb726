/** Runs a prepared study or search on Apache Spark. */
@NullMarked
package org.neuroengine.spark;

import org.jspecify.annotations.NullMarked;
