package org.neuroengine.speech.internal.text;

import java.util.List;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.store.Metrics;

/** What a model made of some trials. */
public record Transcription(List<Trial> trials, List<List<String>> predictions, Vocabulary vocabulary) {
    /** As in the paper, a word outside the vocabulary is right if it is predicted as unknown. */
    public Metrics.Scores scores() {
        return ErrorRates.scores("wer", trials.stream().map(this::reference).toList(), predictions);
    }

    private List<String> reference(Trial trial) {
        return vocabulary.decode(vocabulary.encode(trial.words()));
    }

    /** TSV with a row for each trial. An unlabelled trial has no text and no error rate. */
    public String table() {
        TableText table =
                new TableText('\t', List.of("recording", "onset", "duration", "block", "text", "prediction", "wer"));
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            table.row(List.of(
                    String.valueOf(trial.source().file().getFileName()),
                    Math.rint(trial.span().start() * 1e6) / 1e6,
                    Math.rint(trial.span().duration() * 1e6) / 1e6,
                    trial.block(),
                    String.join(" ", trial.words()),
                    String.join(" ", predictions.get(i)),
                    (float) ErrorRates.of(reference(trial), predictions.get(i))));
        }
        return table.toString();
    }
}
