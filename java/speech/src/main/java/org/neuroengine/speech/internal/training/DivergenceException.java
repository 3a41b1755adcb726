package org.neuroengine.speech.internal.training;

/** The loss or the weights stopped being numbers. */
public final class DivergenceException extends RuntimeException {
    private static final long serialVersionUID = 1;

    DivergenceException(String place) {
        super("Training diverged at " + place
                + ". The last good checkpoint is kept. Try a lower training.learning_rate.");
    }
}
