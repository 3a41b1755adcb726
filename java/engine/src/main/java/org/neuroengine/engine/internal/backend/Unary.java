package org.neuroengine.engine.internal.backend;

import java.util.function.DoubleUnaryOperator;

/** Functions of one element, each with its definition in float64. */
public enum Unary {
    EXP(Math::exp),
    LOG(Math::log),
    SQRT(Math::sqrt),
    TANH(Math::tanh),
    SIGMOID(x -> 1 / (1 + Math.exp(-x))),
    RELU(x -> x <= 0 ? 0 : x),
    ABS(Math::abs);

    private final DoubleUnaryOperator definition;

    Unary(DoubleUnaryOperator definition) {
        this.definition = definition;
    }

    public double apply(double x) {
        return definition.applyAsDouble(x);
    }
}
