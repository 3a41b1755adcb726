package org.neuroengine.speech.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Spectrum;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.pipeline.ChannelChoice;
import org.neuroengine.speech.internal.pipeline.Contamination;
import org.neuroengine.speech.internal.pipeline.Electrodes;
import org.neuroengine.speech.internal.pipeline.PipelineSettings;
import org.neuroengine.speech.internal.support.work.Context;

/** One subject's electrodes, their spectra in the first recording, and whether they hold the speaker's sound. */
public record ChannelSurvey(
        String subject,
        Electrodes electrodes,
        Spectrum spectrum,
        @Nullable Contamination contamination) {
    /** What stops a subject's survey goes among the problems. */
    public static List<ChannelSurvey> of(
            List<Trial> trials, PipelineSettings settings, boolean listen, Set<String> problems, Context context) {
        List<ChannelSurvey> surveys = new ArrayList<>();
        Trial.bySubject(trials).forEach((subject, own) -> {
            Source first = own.get(0).source();
            try (Recording recording = first.open()) {
                Electrodes electrodes =
                        new ChannelChoice(settings, recording.contents(), first.file(), context).electrodes(own);
                surveys.add(new ChannelSurvey(
                        subject,
                        electrodes,
                        Spectrum.of(first.signal(recording, electrodes.names())),
                        listen
                                ? Contamination.of(own, electrodes.used(), context)
                                        .orElse(null)
                                : null));
            } catch (BadInputException e) {
                problems.add(String.valueOf(e.getMessage()));
            }
        });
        return surveys;
    }
}
