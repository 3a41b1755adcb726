package org.neuroengine.speech.internal.model;

import org.neuroengine.speech.internal.support.settings.Require;

/** A model that goes on learning from the trials that it decodes, in their order and without their labels. For one thread. */
public interface Adapter extends Model {
    /** The model as it is now, whose provenance has the trials that it has learnt from. */
    ModelFile adapted();

    /**
     * How much is learnt from a trial.
     *
     * @param rate Adam's, for the one update that follows each trial
     * @param copies of the trial in that update, each with its own noise and masks
     */
    record Settings(double rate, int copies) {
        /** DietCORP's. */
        public static final Settings USUAL = new Settings(0.001, 64);

        public Settings {
            Require.within("--adapt-rate", rate, 1e-12, 1);
            Require.within("--adapt-copies", copies, 1, 4096);
        }
    }
}
