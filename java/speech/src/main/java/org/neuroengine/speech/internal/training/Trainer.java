package org.neuroengine.speech.internal.training;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Reads;
import org.neuroengine.speech.internal.support.store.Archive;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Runs the epochs, and keeps a checkpoint from which a stopped run goes on exactly as it would have. Every shuffle and
 * dropout mask is a function of the seed and the count of updates, so that count is the whole position.
 */
public final class Trainer<E extends Example, N extends Network<E>> {
    /** In version 1 the moving average is not debiased. */
    private static final Archive CHECKPOINT = new Archive("checkpoint", 2);

    private static final String VALIDATION = "validation_loss";
    private static final long MIN_CHECKPOINT_NANOS = 2_000_000_000L;

    /** Training runs this many times as long as the last checkpoint took to write, before the next. */
    private static final int WORK_PER_CHECKPOINT = 40;

    /** About how many times the held-out trials are scored for the learning curve. */
    private static final int CURVE_POINTS = 20;

    private final Learner<E, N> learner;
    private final Course<E, N> course;
    private final Recipe.Training settings;
    private final Path checkpoint;
    private final String fingerprint;
    private final Context context;
    private final int privateEpochs;
    private final int epochs;
    private final int batches;
    private final long total;
    private final List<Map<String, Double>> history = new ArrayList<>();
    private final Map<String, Double> epochSums = new LinkedHashMap<>();
    private Map<String, HostTensor> best = Map.of();
    private int bestEpoch;
    private List<E> order = List.of();
    private long orderEpoch = -1;
    private long nextCheckpoint = System.nanoTime() + MIN_CHECKPOINT_NANOS;

    /** A checkpoint's metadata. */
    record Position(
            String fingerprint,
            Learner.Counts counts,
            int bestEpoch,
            List<Map<String, Double>> history,
            Map<String, Double> epochSums) {}

    /** The weights to keep, and a row for each epoch. */
    public record Result(Map<String, HostTensor> weights, List<Map<String, Double>> history) {}

    /** {@code fingerprint} identifies the training data, which a resumed run must share. */
    public Trainer(
            Learner<E, N> learner,
            Course<E, N> course,
            Recipe recipe,
            Path checkpoint,
            String fingerprint,
            Context context) {
        this.learner = learner;
        this.course = course;
        this.checkpoint = checkpoint;
        this.fingerprint = fingerprint;
        this.context = context;
        settings = recipe.training();
        Recipe.Transfer transfer = recipe.transfer();
        privateEpochs = transfer.from() == null || !learner.hasPrivateParts() ? 0 : transfer.inputEpochs();
        int smallest = learner.averaged().needsWholeBatches() ? 2 : 1;
        batches = Math.max(1, (course.examples().size() + settings.batchSize() - smallest) / settings.batchSize());
        total = transfer.from() == null
                ? settings.length(batches)
                : (long) batches * (privateEpochs + transfer.wholeEpochs());
        epochs = (int) ((total + batches - 1) / batches);
        tellLength(transfer);
    }

    private void tellLength(Recipe.Transfer transfer) {
        if (transfer.from() == null && settings.updates() > 0) {
            context.notice(
                    "The run ends after %,d updates, at the limit of training.%s.",
                    total,
                    total == settings.updates()
                            ? "updates, whatever training.epochs allows"
                            : "epochs, before that of training.updates");
        } else if (transfer.from() != null && privateEpochs < transfer.inputEpochs()) {
            context.notice("transfer.input_epochs does nothing here: the model has no input or day layers.");
        }
    }

    /** What a model that is trained here reads, before its decoding. {@code otherwise} says why it reads no more. */
    public static Reads reads(Recipe recipe, String otherwise) {
        boolean transfer = recipe.transfer().from() != null;
        String schedule = recipe.training().schedule();
        return new Reads(otherwise)
                .add("data", "model", "training", "augmentation", "transfer")
                .unless(!schedule.equals("cosine"), "training.schedule is " + schedule, "training.cosine_updates")
                .unless(schedule.equals("constant"), "training.schedule is constant", "training.rate_floor")
                .unless(recipe.training().weightDecay() == 0, "training.weight_decay is 0", "training.decay_all")
                .unless(
                        transfer,
                        "with --from, the transfer section gives the epochs",
                        "training.epochs",
                        "training.updates")
                .unless(!recipe.training().dayLayers(), "training.day_layers is false", "training.batch_days")
                .unless(!transfer, "there is no --from", "transfer.input_epochs", "transfer.whole_epochs");
    }

    /** The same for a model that is fitted without a trainer, whose seed draws only blocks and shuffled labels. */
    public static Reads readsWithout(Recipe recipe, String otherwise) {
        boolean draws =
                recipe.data().trainBlocks() > 0 || recipe.data().control().equals("shuffled-labels");
        return new Reads(otherwise)
                .add("data", "model", "training.seed", "transfer.from")
                .unless(!draws, "nothing is drawn by it", "training.seed");
    }

    /** Of the training data that a checkpoint was saved with. */
    public static String fingerprintOf(Path checkpoint) {
        return Archive.field(checkpoint, CHECKPOINT.read(checkpoint), "position", Position.class)
                .fingerprint();
    }

    public Result train() {
        if (Files.exists(checkpoint)) {
            resume();
        }
        if (learner.counts().updates() < total) {
            learner.keepOnDevice(course.examples());
        }
        for (long done = learner.counts().updates(); done < total && !hasConverged(); done++) {
            int epoch = (int) (done / batches) + 1;
            Map<String, Double> losses = update(done, epoch);
            if ((done + 1) % batches == 0) {
                endEpoch(epoch);
            }
            boolean finished = done + 1 == total || hasConverged();
            context.audience().progress("Training", finished ? total : done + 1, total, status(epoch, losses));
            boolean cancelled = context.audience().cancelled();
            if (cancelled || finished || System.nanoTime() > nextCheckpoint) {
                save();
            }
            if (cancelled) {
                throw new CancellationException("Stopped in epoch " + epoch + " and saved. Add --resume to go on.");
            }
        }
        if (!epochSums.isEmpty()) {
            endShortEpoch();
        }
        if (!best.isEmpty()) {
            context.notice("Keeping the weights of epoch %d, which had the lowest validation loss.", bestEpoch);
        }
        return new Result(best.isEmpty() ? learner.averaged().parameters().save() : best, history);
    }

    /** Learns from the batch that follows {@code done} updates, and returns its losses. */
    private Map<String, Double> update(long done, int epoch) {
        long privateUpdates = (long) batches * privateEpochs;
        if (done < privateUpdates) {
            learner.schedule(done, privateUpdates, true);
        } else {
            learner.schedule(done - privateUpdates, total - privateUpdates, false);
        }
        List<E> batch = batch(done);
        Map<String, Double> losses = learner.step(batch, batch(done + 1));
        if (!losses.values().stream().allMatch(Double::isFinite)) {
            throw new DivergenceException("batch " + (done % batches + 1) + " of epoch " + epoch);
        }
        for (Map.Entry<String, Double> loss : losses.entrySet()) {
            epochSums.merge(
                    loss.getKey(),
                    loss.getValue() * batch.size() / course.examples().size(),
                    Double::sum);
        }
        return losses;
    }

    /** An auxiliary head's loss stays high in a model that has converged, so the loss on words is shown where there is one. */
    private String status(int epoch, Map<String, Double> losses) {
        String shown = losses.containsKey(Network.WORD_LOSS) ? Network.WORD_LOSS : Network.LOSS;
        return String.format(
                Locale.ROOT, "epoch %d/%d, %s %.3f", epoch, epochs, shown.replace('_', ' '), losses.get(shown));
    }

    private List<E> batch(long update) {
        if (update / batches != orderEpoch) {
            orderEpoch = update / batches;
            order = Shuffle.of(course.examples(), settings, orderEpoch + 1);
        }
        int from = (int) (update % batches) * settings.batchSize();
        return order.subList(from, Math.min(order.size(), from + settings.batchSize()));
    }

    private boolean hasConverged() {
        return !best.isEmpty() && history.size() - Math.max(bestEpoch, privateEpochs) >= course.patience();
    }

    /** One that the count of updates cut short. The checkpoint leaves it open, for a longer run to finish. */
    private void endShortEpoch() {
        double learnt = (double) (total % batches) * settings.batchSize();
        epochSums.replaceAll((name, sum) -> sum * course.examples().size() / learnt);
        endEpoch(epochs);
    }

    private void endEpoch(int epoch) {
        Map<String, Double> row = new LinkedHashMap<>(Map.of("epoch", (double) epoch));
        row.putAll(epochSums);
        epochSums.clear();
        if (course.validation() != null) {
            double loss = course.validation().applyAsDouble(learner.averaged());
            row.put(VALIDATION, loss);
            if (best.isEmpty() || loss < history.get(bestEpoch - 1).getOrDefault(VALIDATION, loss)) {
                best = learner.averaged().parameters().save();
                bestEpoch = epoch;
            }
        }
        if (epoch % Math.max(1, epochs / CURVE_POINTS) == 0 || epoch == epochs) {
            row.putAll(course.monitor().apply(learner.averaged()));
        }
        history.add(row);
    }

    private void save() {
        long start = System.nanoTime();
        Map<String, HostTensor> state = learner.save();
        state.putAll(Archive.prefixed("best.", best));
        if (Archive.firstNonFinite(state).isPresent()) {
            throw new DivergenceException("update " + learner.counts().updates());
        }
        Position position = new Position(fingerprint, learner.counts(), bestEpoch, history, epochSums);
        CHECKPOINT.write(checkpoint, new Safetensors(state, Map.of("position", Documents.json(position))));
        long now = System.nanoTime();
        nextCheckpoint = now + Math.max(MIN_CHECKPOINT_NANOS, WORK_PER_CHECKPOINT * (now - start));
    }

    private void resume() {
        Safetensors stored = CHECKPOINT.read(checkpoint);
        Position position = Archive.field(checkpoint, stored, "position", Position.class);
        if (!position.fingerprint().equals(fingerprint)) {
            throw new BadInputException(
                    "%s: the training data has changed since this was saved. Restore it, or start a new run.",
                    checkpoint);
        }
        if (position.counts().updates() > total) {
            throw total == settings.updates()
                    ? new BadInputException(
                            "%s: it is past update %d already. Raise training.updates.", checkpoint, total)
                    : new BadInputException(
                            "%s: it is past epoch %d already. Ask for more --epochs.", checkpoint, epochs);
        }
        learner.load(stored.tensors(), position.counts(), Archive.versionOf(stored) == 1);
        best = Archive.under("best.", stored.tensors());
        bestEpoch = position.bestEpoch();
        history.addAll(position.history());
        epochSums.putAll(position.epochSums());
        context.notice("Resuming after %d of %d updates.", position.counts().updates(), total);
    }
}
