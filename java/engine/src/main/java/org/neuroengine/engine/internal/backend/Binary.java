package org.neuroengine.engine.internal.backend;

import java.util.function.DoubleBinaryOperator;

/** Functions of two elements, each with its definition in float64. */
public enum Binary {
    ADD((a, b) -> a + b),
    SUBTRACT((a, b) -> a - b),
    MULTIPLY((a, b) -> a * b),
    DIVIDE((a, b) -> a / b),
    /** The first where the second is positive, else zero. */
    GATE((a, b) -> b > 0 ? a : 0),
    /** The first: with strides, a copy that expands or transposes. */
    FIRST((a, b) -> a);

    private final DoubleBinaryOperator definition;

    Binary(DoubleBinaryOperator definition) {
        this.definition = definition;
    }

    public double apply(double a, double b) {
        return definition.applyAsDouble(a, b);
    }
}
