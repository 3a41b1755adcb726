package org.neuroengine.speech.internal.model;

import java.nio.FloatBuffer;
import java.util.Map;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Sequences;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.speech.internal.pipeline.Features;
import org.neuroengine.speech.internal.recipe.ModelSettings;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Sensors;

/** A pretrained network that another model reads its features through. */
public interface FeatureEncoder {
    ModelSettings settings();

    Sensors sensors();

    Map<String, HostTensor> weights();

    /** The pipeline's frames to one of its own. */
    int stride();

    /** The values in one of its frames. */
    int width();

    /** Of all of a source's features. */
    Features encode(Features raw, int subject, Context context);

    /** The pipeline's frames that its own frames [from, from + count) are computed from. */
    FloatBuffer field(Signal raw, long from, int count);

    /** For gradients that go back to the pipeline's features. */
    Open open(Device device);

    /** The network on a device. */
    interface Open extends AutoCloseable {
        /** From {@link #field}s to the frames that they give. */
        Sequences encode(int subject, Sequences fields);

        @Override
        void close();
    }
}
