package org.neuroengine.engine.internal.backend;

/**
 * One update of Adam, with the bias corrections folded in: weights = shrink · weights - stepSize · first / (√second ·
 * rootScale + epsilon).
 */
public record AdamStep(double beta1, double beta2, double stepSize, double rootScale, double epsilon, double shrink) {}
