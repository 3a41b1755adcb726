package org.neuroengine.speech.internal.model.encoderdecoder;

import java.util.List;
import java.util.Set;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.support.work.Context;

/** The encoder-decoder, which gives a sentence word by word once it has read the whole trial. */
public final class EncoderDecoderKind implements ModelKind {
    @Override
    public Class<EncoderDecoderSettings> settings() {
        return EncoderDecoderSettings.class;
    }

    @Override
    public List<String> recipes() {
        return List.of("lstm", "quick", "gru-attention");
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.TEXT, Capability.RESCORING, Capability.TRANSFER);
    }

    @Override
    public ModelFile train(Job job) {
        return new EncoderDecoderTraining(job).train();
    }

    @Override
    public Model open(ModelFile file, Context context) {
        return new EncoderDecoderModel(file, context.device());
    }
}
