package org.neuroengine.engine.internal.backend;

/** c [m, n] = a [m, k] · b [k, n]. A transposed operand is stored with its two axes swapped. */
public record Product(int m, int n, int k, boolean transposeA, boolean transposeB) {}
