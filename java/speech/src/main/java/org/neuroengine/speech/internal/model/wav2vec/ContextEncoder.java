package org.neuroengine.speech.internal.model.wav2vec;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Sequences;
import org.neuroengine.signal.internal.Buffered;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.speech.internal.model.FeatureEncoder;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.pipeline.Features;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Sensors;

/** A pretrained wav2vec that other models read their features through. */
public record ContextEncoder(Wav2VecSettings settings, Sensors sensors, Map<String, HostTensor> weights)
        implements FeatureEncoder {
    private static final int PIECE = 1000;

    @Override
    public int stride() {
        return Wav2Vec.STRIDE;
    }

    @Override
    public int width() {
        return settings.width();
    }

    Wav2Vec network(Device device) {
        return Model.load(weights, device, parameters -> new Wav2Vec(parameters, settings, sensors));
    }

    @Override
    public Open open(Device device) {
        Wav2Vec network = network(device);
        return new Open() {
            @Override
            public Sequences encode(int subject, Sequences fields) {
                return network.contextsAfterLead(subject, fields);
            }

            @Override
            public void close() {
                network.parameters().close();
            }
        };
    }

    @Override
    public FloatBuffer field(Signal raw, long from, int count) {
        return samples(raw, from - Wav2Vec.LEAD, count + Wav2Vec.LEAD);
    }

    /** The samples that give some frames. Frame t ends on sample t · stride, so it holds nothing from after its own time. */
    private static FloatBuffer samples(Signal raw, long from, int count) {
        return FloatBuffer.wrap(raw.readPadded(
                from * Wav2Vec.STRIDE - Wav2Vec.FIELD + 1, (count - 1) * Wav2Vec.STRIDE + Wav2Vec.FIELD));
    }

    @Override
    public Features encode(Features raw, int subject, Context context) {
        Digest digest = new Digest().add(settings + " " + subject);
        weights.values().forEach(tensor -> digest.add(FloatBuffer.wrap(tensor.values())));
        Wav2Vec network = network(context.device());
        try {
            int block = settings.normalisation().equals("frame") ? PIECE : settings.segmentSamples() / Wav2Vec.STRIDE;
            return raw.derive(
                    digest.hex(),
                    source -> new Buffered(new Vectors(source, network, subject, settings.width()), block, 0),
                    context);
        } finally {
            network.parameters().close();
        }
    }

    private record Vectors(Signal raw, Wav2Vec network, int subject, int channels) implements Signal {
        @Override
        public double rate() {
            return raw.rate() / Wav2Vec.STRIDE;
        }

        @Override
        public long length() {
            return (raw.length() - 1) / Wav2Vec.STRIDE + 1;
        }

        @Override
        public float[] read(long from, int count) {
            Device device = network.parameters().device();
            try (Scope scope = device.scope()) {
                return network.contextsAfterLead(
                                subject,
                                device.sequences(
                                        List.of(samples(raw, from - Wav2Vec.LEAD, count + Wav2Vec.LEAD)),
                                        raw.channels()))
                        .frames()
                        .toFloats();
            }
        }
    }
}
