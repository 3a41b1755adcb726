/** JMH benchmarks of single kernels at the models' shapes: {@code java -jar target/benchmarks.jar}. */
@NullMarked
package org.neuroengine.bench;

import org.jspecify.annotations.NullMarked;
