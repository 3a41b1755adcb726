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
record ContextEncoder(Wav2VecSettings settings, TimeScale time, Sensors sensors, Map<String, HostTensor> weights)
        implements FeatureEncoder {
    private static final int PIECE = 1000;

    @Override
    public int stride() {
        return time.stride();
    }

    @Override
    public int width() {
        return settings.width();
    }

    Wav2Vec network(Device device) {
        return Model.load(weights, device, parameters -> new Wav2Vec(parameters, settings, time, sensors));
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

    /** Frame t ends on sample t · stride, so it holds nothing from after its own time. */
    @Override
    public FloatBuffer field(Signal raw, long from, int count) {
        long start = (from - time.lead()) * time.stride() - time.field() + 1;
        return FloatBuffer.wrap(raw.readPadded(start, time.samples(count + time.lead())));
    }

    @Override
    public Features encode(Features raw, int subject, Context context) {
        Digest digest = new Digest().add(settings + " " + time + " " + subject);
        weights.values().forEach(tensor -> digest.add(FloatBuffer.wrap(tensor.values())));
        Wav2Vec network = network(context.device());
        try {
            int block = settings.normalisation().equals("frame") ? PIECE : segmentFrames();
            return raw.derive(
                    digest.hex(),
                    source -> new Buffered(new Vectors(source, this, network, subject), block, 0),
                    context);
        } finally {
            network.parameters().close();
        }
    }

    private int segmentFrames() {
        long samples = Math.round(settings.longestSegment(time.rate()) * time.rate());
        return (int) Math.max(1, samples / time.stride());
    }

    private record Vectors(Signal raw, ContextEncoder encoder, Wav2Vec network, int subject) implements Signal {
        @Override
        public int channels() {
            return encoder.width();
        }

        @Override
        public double rate() {
            return raw.rate() / encoder.stride();
        }

        @Override
        public long length() {
            return (raw.length() - 1) / encoder.stride() + 1;
        }

        @Override
        public float[] read(long from, int count) {
            Device device = network.parameters().device();
            try (Scope scope = device.scope()) {
                Sequences field = device.sequences(List.of(encoder.field(raw, from, count)), raw.channels());
                return network.contextsAfterLead(subject, field).frames().toFloats();
            }
        }
    }
}
