package org.neuroengine.speech.internal.model.ctc;

import java.util.List;
import java.util.Set;
import org.neuroengine.speech.internal.model.Adapter;
import org.neuroengine.speech.internal.model.Capability;
import org.neuroengine.speech.internal.model.Job;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ModelKind;
import org.neuroengine.speech.internal.support.work.Context;

/** The CTC model, which spells words frame by frame, and so can decode sentences that it never saw. */
public final class CtcKind implements ModelKind {
    @Override
    public Class<CtcSettings> settings() {
        return CtcSettings.class;
    }

    @Override
    public List<String> recipes() {
        return List.of("ctc", "ctc-offline", "willett-gru", "card-gru", "transformer");
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.TEXT, Capability.RESCORING, Capability.STREAMING, Capability.TRANSFER);
    }

    @Override
    public ModelFile train(Job job) {
        return new CtcTraining(job).train();
    }

    @Override
    public Model open(ModelFile file, Context context) {
        return new CtcModel(file, context);
    }

    @Override
    public Adapter adapt(ModelFile file, Adapter.Settings settings, Context context) {
        return new CtcAdapter(file, settings, context);
    }
}
