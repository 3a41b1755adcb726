package org.neuroengine.speech.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.Extraction;
import org.neuroengine.speech.internal.pipeline.Features;
import org.neuroengine.speech.internal.support.work.Context;

/** A front end at work on trials that are read together. Each source is prepared once. For one thread. */
public final class Readers {
    private final FrontEnd frontEnd;
    private final Context context;
    private final Map<Source, List<Span>> unseen;
    private final Map<String, List<Trial>> bySubject;
    private final Map<String, Extraction> extractions = new HashMap<>();
    private final Map<List<Object>, FrontEnd.Reader> known = new HashMap<>();

    Readers(FrontEnd frontEnd, List<Trial> trials, Map<Source, List<Span>> unseen, Context context) {
        this.frontEnd = frontEnd;
        this.unseen = unseen;
        this.context = context;
        bySubject = Trial.bySubject(trials);
    }

    /** Of the whole source of one of the trials. */
    public FrontEnd.Reader of(Trial trial) {
        return known.computeIfAbsent(List.of(trial.source(), trial.session()), key -> prepare(trial));
    }

    private FrontEnd.Reader prepare(Trial trial) {
        int subject = frontEnd.subject(trial.subject(), trial.place(), context);
        Extraction extraction = extractions.computeIfAbsent(
                trial.subject(),
                name -> new Extraction(
                        frontEnd.pipeline(subject), bySubject.getOrDefault(name, List.of()), unseen, context));
        Features raw = extraction.of(trial);
        FeatureEncoder encoder = frontEnd.encoder();
        Features features = encoder == null ? raw : encoder.encode(raw, subject, context);
        return new FrontEnd.Reader(
                frontEnd,
                trial,
                raw,
                features,
                subject,
                frontEnd.day(subject, trial.session().day(), context),
                extraction.fitsInMemory());
    }
}
