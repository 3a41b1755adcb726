package org.neuroengine.speech.internal.model.reconstruction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.audio.Rendition;
import org.neuroengine.speech.internal.model.audio.Sound;
import org.neuroengine.speech.internal.support.scoring.Figure;
import org.neuroengine.speech.internal.support.scoring.Metrics;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.statistics.Logistic;
import org.neuroengine.speech.internal.support.work.Context;

/** Everything that is measured of some reconstructions, and the figures that show it. */
record Assessment(ReconstructionModel.Details details, Map<String, HostTensor> weights, List<String> subjects) {
    private static final int DRAWN = 6;

    Model.Outcome of(List<Rendition> renditions, List<List<Sound>> silences, Context context) {
        Metrics.Scores scores = new Metrics.Scores();
        Likeness likeness = new Likeness(renditions, silences);
        likeness.score(scores, context);
        List<Figure> figures = new ArrayList<>();
        IntStream.range(0, Math.min(DRAWN, renditions.size()))
                .mapToObj(i -> renditions.get(i * renditions.size() / Math.min(DRAWN, renditions.size())))
                .forEach(rendition -> {
                    figures.add(spectrogram(rendition, "said", rendition.truth()));
                    figures.add(spectrogram(rendition, "reconstructed", rendition.network()));
                });
        List<Rendition> known = renditions.stream()
                .filter(rendition -> words(rendition).contains(rendition.text()))
                .toList();
        if (!known.isEmpty()) {
            identifyWords(known, scores, figures);
        }
        if (!details.voices().isEmpty()) {
            List<String> answers = renditions.stream()
                    .map(rendition -> details.voices()
                            .get(classifier("speakers")
                                    .predict(Identifier.voiceprint(
                                            details.speakers()
                                                    .get(rendition.subject())
                                                    .targets(),
                                            rendition.network().frames()))))
                    .toList();
            Identifier.score(
                    scores,
                    "speaker_accuracy",
                    renditions.stream()
                            .map(rendition -> subjects.get(rendition.subject()))
                            .toList(),
                    answers,
                    List.of(IntStream.range(0, renditions.size()).boxed().toList()));
        }
        TableText table = new TableText(
                '\t', List.of("recording", "onset", "block", "text", "identified", "pearson", "stoi", "vad_match"));
        for (int i = 0; i < renditions.size(); i++) {
            Rendition rendition = renditions.get(i);
            table.row(List.of(
                    rendition.trial().source().name(),
                    Math.rint(rendition.trial().span().start() * 1e6) / 1e6,
                    rendition.trial().block(),
                    rendition.text(),
                    words(rendition).isEmpty()
                            ? ""
                            : answers(
                                            List.of(rendition),
                                            "sound.0.0",
                                            each -> each.network().frames())
                                    .get(0),
                    (float) likeness.of("pearson", i),
                    (float) likeness.of("stoi", i),
                    (float) likeness.of("vad_match", i)));
        }
        return new Model.Outcome(scores, table.toString(), figures);
    }

    private List<String> words(Rendition rendition) {
        return details.speakers().get(rendition.subject()).words();
    }

    private Logistic classifier(String name) {
        return new Logistic(requireNonNull(weights.get(name)));
    }

    private List<String> answers(List<Rendition> renditions, String classifier, Function<Rendition, float[]> features) {
        return renditions.stream()
                .map(rendition -> words(rendition)
                        .get(classifier(rendition.subject() + "." + classifier).predict(features.apply(rendition))))
                .toList();
    }

    /** The classifier learnt from true spectrograms, and is tested on the reconstructions. */
    private void identifyWords(List<Rendition> renditions, Metrics.Scores scores, List<Figure> figures) {
        String name = "word_accuracy";
        List<String> truths = renditions.stream().map(Rendition::text).toList();
        ToDoubleBiFunction<String, Function<Rendition, float[]>> accuracy =
                (classifier, features) -> Identifier.accuracy(truths, answers(renditions, classifier, features));
        List<String> answers = answers(
                renditions, "sound.0.0", rendition -> rendition.network().frames());
        Identifier.score(scores, name, truths, answers, Pairings.bySubject(Rendition.subjects(renditions)));
        scores.bound(
                name,
                "linear",
                accuracy.applyAsDouble(
                        "sound.0.0", rendition -> rendition.linear().frames()));
        scores.bound(name, "brain", accuracy.applyAsDouble("brain.0.0", Rendition::brain));
        scores.bound(
                name,
                "upper",
                accuracy.applyAsDouble(
                        "sound.0.0", rendition -> rendition.truth().frames()));
        scores.bound(name, "trials", renditions.size());
        List<String> labels = Stream.concat(truths.stream(), answers.stream())
                .distinct()
                .sorted(Names.NATURAL)
                .toList();
        float[][] confusion = new float[labels.size()][labels.size()];
        IntStream.range(0, truths.size())
                .forEach(i -> confusion[labels.indexOf(truths.get(i))][labels.indexOf(answers.get(i))] +=
                        1f / Collections.frequency(truths, truths.get(i)));
        figures.add(Figure.map(
                "Word identification",
                "Confusion",
                "said (rows) and identified (columns)",
                labels,
                labels,
                confusion,
                1));
        float[][] curves = new float[2][Identifier.NOISES.size()];
        for (int i = 0; i < Identifier.NOISES.size(); i++) {
            curves[0][i] = (float) accuracy.applyAsDouble(
                    "sound." + Identifier.NOISES.get(i),
                    rendition -> rendition.network().frames());
            curves[1][i] = (float) accuracy.applyAsDouble("brain." + Identifier.NOISES.get(i), Rendition::brain);
        }
        figures.add(new Figure(
                "Word identification",
                "Accuracy",
                Figure.Kind.LINES,
                "deviation of the noise added in training",
                List.of("reconstruction", "brain"),
                Identifier.NOISES.stream().map(String::valueOf).toList(),
                curves,
                0,
                1,
                null));
    }

    private Figure spectrogram(Rendition rendition, String kind, Sound sound) {
        Targets targets = details.speakers().get(rendition.subject()).targets();
        int mels = targets.means().length;
        float[][] values = new float[mels][sound.frames().length / mels];
        IntStream.range(0, sound.frames().length)
                .forEach(i -> values[mels - 1 - i % mels][i / mels] = sound.frames()[i]);
        return new Figure(
                "Spectrograms",
                (rendition.text() + " (" + kind + ")").strip(),
                Figure.Kind.MAP,
                String.format(
                        Locale.ROOT,
                        "%.1f s, 80 to %.0f Hz",
                        values[0].length / targets.format().rate(),
                        targets.format().scale().topHz()),
                List.of(),
                List.of(),
                values,
                -0.8,
                0.8,
                sound.wav());
    }
}
