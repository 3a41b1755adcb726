/** The CUDA back end: JCuda's driver API, cuBLAS, cuDNN, and the kernels of {@code kernels/}. */
@NullMarked
package org.neuroengine.cuda.internal;

import org.jspecify.annotations.NullMarked;
