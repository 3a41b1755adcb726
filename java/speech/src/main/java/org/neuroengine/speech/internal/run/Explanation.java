package org.neuroengine.speech.internal.run;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Gradients;
import org.neuroengine.engine.Scope;
import org.neuroengine.engine.Sequences;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;
import org.neuroengine.formats.internal.Site;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FeatureEncoder;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.pipeline.Electrodes;
import org.neuroengine.speech.internal.pipeline.Pipeline;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Batch;
import org.neuroengine.speech.internal.training.Example;
import org.neuroengine.speech.internal.training.Input;
import org.neuroengine.speech.internal.training.Network;

/** What each of one subject's electrodes contributes to a model's loss on some trials. */
public record Explanation(String subject, Electrodes electrodes, List<Contribution> contributions) {
    private static final int BATCH_VALUES = 1 << 21;

    /**
     * Of one electrode.
     *
     * @param gradient the norm of the loss's gradient by its features, averaged over them and scaled to run from 0 to 1
     * @param zeroing how much the loss rises when those features are set to 0
     */
    public record Contribution(String name, Site site, double gradient, double zeroing) {}

    /** {@code loss} names one of the network's; if it has no such part, its whole loss is taken. */
    static List<Explanation> of(Model model, FrontEnd frontEnd, List<Trial> trials, String loss, Context context) {
        FeatureEncoder pretrained = frontEnd.encoder();
        List<Explanation> explanations = new ArrayList<>();
        try (FeatureEncoder.Open encoder = pretrained == null ? null : pretrained.open(context.device())) {
            for (List<Trial> own : Trial.bySubject(trials).values()) {
                int subject = frontEnd.subject(own.get(0).subject(), own.get(0).place(), context);
                int width = frontEnd.pipeline(subject).width();
                int stride = pretrained == null ? 1 : pretrained.stride();
                Loss<?> measured = new Loss<>(model.probe(own, context), loss, encoder, stride, subject, width);
                explanations.add(of(measured, frontEnd, subject, context));
            }
        }
        return explanations;
    }

    /** TSV with a row for each electrode. */
    public static String table(List<Explanation> explanations) {
        TableText table = new TableText('\t', List.of("electrode", "gradient", "zeroing", "region", "subject"));
        for (Explanation explanation : explanations) {
            for (Contribution each : explanation.contributions()) {
                table.row(List.of(
                        each.name(),
                        (float) each.gradient(),
                        (float) each.zeroing(),
                        each.site().region(),
                        explanation.subject()));
            }
        }
        return table.toString();
    }

    private static Explanation of(Loss<?> loss, FrontEnd frontEnd, int subject, Context context) {
        Pipeline pipeline = frontEnd.pipeline(subject);
        Electrodes electrodes = pipeline.electrodes();
        List<String> names = electrodes.used().stream()
                .filter(name -> pipeline.origins().stream().anyMatch(origin -> origin.contains(name)))
                .toList();
        double[] norms = loss.gradientNorms();
        double whole = loss.without(feature -> false);
        double[] gradients = new double[names.size()];
        double[] rises = new double[names.size()];
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            IntPredicate own = feature -> pipeline.origins().get(feature).contains(name);
            gradients[i] = IntStream.range(0, norms.length)
                    .filter(own)
                    .mapToDouble(feature -> norms[feature])
                    .average()
                    .orElseThrow();
            rises[i] = loss.without(own) - whole;
            context.progress("Zeroing electrodes", i + 1L, names.size());
        }
        DoubleSummaryStatistics range = DoubleStream.of(gradients).summaryStatistics();
        return new Explanation(
                frontEnd.subjects().get(subject),
                electrodes,
                IntStream.range(0, names.size())
                        .mapToObj(i -> new Contribution(
                                names.get(i),
                                electrodes.sites().get(electrodes.names().indexOf(names.get(i))),
                                (gradients[i] - range.getMin())
                                        / Math.max(Double.MIN_NORMAL, range.getMax() - range.getMin()),
                                rises[i]))
                        .toList());
    }

    /** A loss as a function of the pipeline's features, through the pretrained encoder if the model has one. */
    private record Loss<E extends Example>(
            Model.Probe<E> probe,
            String name,
            FeatureEncoder.@Nullable Open encoder,
            int stride,
            int subject,
            int width) {
        private Tensor of(int from, int to, UnaryOperator<Tensor> change) {
            Batch<E> batch =
                    Batch.tapped(probe.examples(), from, to, (inputs, features) -> changed(inputs, features, change));
            Map<String, Tensor> losses = probe.network().losses(batch);
            return requireNonNull(losses.getOrDefault(name, losses.get(Network.LOSS)));
        }

        private Sequences changed(List<Input> inputs, Sequences features, UnaryOperator<Tensor> change) {
            if (encoder == null) {
                return features.map(change);
            }
            List<FloatBuffer> fields = inputs.stream()
                    .map(input -> requireNonNull(input.raw()).get())
                    .toList();
            Device device = probe.network().parameters().device();
            return encoder.encode(subject, device.sequences(fields, width).map(change));
        }

        private void inParts(BiConsumer<Integer, Integer> part) {
            int count = probe.examples().size();
            int valuesEach = probe.examples().get(0).input().length() * width * stride;
            int size = Math.max(1, BATCH_VALUES / valuesEach);
            for (int from = 0; from < count; from += size) {
                part.accept(from, Math.min(count, from + size));
            }
        }

        double[] gradientNorms() {
            double[] squares = new double[width];
            inParts((from, to) -> {
                try (Step step = probe.network().parameters().device().step()) {
                    List<Tensor> watched = new ArrayList<>();
                    Gradients gradients = step.gradients(of(from, to, features -> {
                        watched.add(step.watch(features));
                        return features;
                    }));
                    for (Tensor features : watched) {
                        double[] part = gradients.of(features).square().sum(0).toDoubles();
                        Arrays.setAll(squares, i -> squares[i] + part[i]);
                    }
                }
            });
            return DoubleStream.of(squares).map(Math::sqrt).toArray();
        }

        double without(IntPredicate zeroed) {
            Device device = probe.network().parameters().device();
            double[] mask = IntStream.range(0, width)
                    .mapToDouble(feature -> zeroed.test(feature) ? 0 : 1)
                    .toArray();
            DoubleAdder total = new DoubleAdder();
            inParts((from, to) -> {
                try (Scope scope = device.scope()) {
                    total.add(of(from, to, features -> features.multiply(device.tensor(mask, width)))
                            .item());
                }
            });
            return total.sum();
        }
    }
}
