package org.neuroengine.engine.internal.cpu;

/**
 * A matrix in a native product. With a sign of 1 or -1 a second one takes part, which lies in the same array: it is
 * added to or taken from a factor, or as a result it gets the product too, with that sign.
 */
record Operand(Part first, int sign, Part second) {
    /** A matrix from a row and a column on. These count in the product's axes, whether or not it is stored transposed. */
    record Part(Matrix matrix, int row, int column) {
        Operand alone() {
            return new Operand(this, 0, this);
        }

        Operand plus(Part other) {
            return new Operand(this, 1, other);
        }

        Operand minus(Part other) {
            return new Operand(this, -1, other);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    Operand {
        Matrix one = first.matrix();
        if (one.array() != second.matrix().array()
                || one.spare() != second.matrix().spare()) {
            throw new IllegalArgumentException("both parts of an operand must lie in the same arrays");
        }
    }

    static Operand of(Matrix matrix) {
        return new Part(matrix, 0, 0).alone();
    }

    float[] array() {
        return first.matrix().array();
    }
}
