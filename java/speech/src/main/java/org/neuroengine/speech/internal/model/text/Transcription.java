package org.neuroengine.speech.internal.model.text;

import java.util.List;
import java.util.function.UnaryOperator;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.support.scoring.ErrorRates;
import org.neuroengine.speech.internal.support.scoring.Metrics;

/**
 * What a model made of some trials.
 *
 * @param guesses at least one for each trial, the best first
 * @param spelling turns a transcript's words into those that are right for this model
 */
public record Transcription(List<Trial> trials, List<List<Guess>> guesses, UnaryOperator<List<String>> spelling) {
    public List<List<String>> predictions() {
        return guesses.stream().map(ranked -> ranked.get(0).words()).toList();
    }

    public List<List<String>> references() {
        return trials.stream().map(trial -> spelling.apply(trial.words())).toList();
    }

    public Metrics.Scores scores() {
        return ErrorRates.add(new Metrics.Scores(), "wer", references(), predictions());
    }

    /** TSV with a row for each trial, or with more than one {@code best}, for each guess. An unlabelled trial has no text and no error rate. */
    public String table(int best) {
        List<String> columns =
                List.of("recording", "onset", "duration", "block", "text", "prediction", "wer", "rank", "score");
        int used = best > 1 ? columns.size() : columns.size() - 2;
        TableText table = new TableText('\t', columns.subList(0, used));
        for (int i = 0; i < trials.size(); i++) {
            Trial trial = trials.get(i);
            for (int rank = 0; rank < Math.min(best, guesses.get(i).size()); rank++) {
                Guess guess = guesses.get(i).get(rank);
                table.row(List.of(
                                trial.source().name(),
                                Math.rint(trial.span().start() * 1e6) / 1e6,
                                Math.rint(trial.span().duration() * 1e6) / 1e6,
                                trial.block(),
                                String.join(" ", trial.words()),
                                String.join(" ", guess.words()),
                                (float) ErrorRates.of(spelling.apply(trial.words()), guess.words()),
                                rank + 1,
                                (float) guess.score())
                        .subList(0, used));
            }
        }
        return table.toString();
    }
}
