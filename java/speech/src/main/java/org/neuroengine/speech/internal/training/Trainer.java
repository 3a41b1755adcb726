package org.neuroengine.speech.internal.training;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Safetensors;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.Context;
import org.neuroengine.speech.internal.Documents;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.store.Archive;

/**
 * Runs the epochs, and keeps a checkpoint from which a stopped run goes on exactly as it would have. Every shuffle and
 * dropout mask is a function of the seed and the count of updates, so that count is the whole position.
 */
public final class Trainer<E, N extends Network<E>> {
    private static final Archive CHECKPOINT = new Archive("checkpoint", 1);
    private static final long MIN_CHECKPOINT_NANOS = 2_000_000_000L;
    /** Training runs this many times as long as the last checkpoint took to write, before the next. */
    private static final int WORK_PER_CHECKPOINT = 40;
    /** About how many times the held-out trials are scored for the learning curve. */
    private static final int CURVE_POINTS = 20;

    private final Learner<E, N> learner;
    private final Recipe.Training settings;
    private final Path checkpoint;
    private final String fingerprint;
    private final Context context;
    private final List<Map<String, Double>> history = new ArrayList<>();
    private final Map<String, Double> epochSums = new LinkedHashMap<>();
    private long nextCheckpoint = System.nanoTime() + MIN_CHECKPOINT_NANOS;

    /** A checkpoint's metadata. */
    record Position(
            String fingerprint,
            long updates,
            int microBatch,
            List<Map<String, Double>> history,
            Map<String, Double> epochSums) {}

    /** {@code fingerprint} identifies the training data, which a resumed run must share. */
    public Trainer(
            Learner<E, N> learner, Recipe.Training settings, Path checkpoint, String fingerprint, Context context) {
        this.learner = learner;
        this.settings = settings;
        this.checkpoint = checkpoint;
        this.fingerprint = fingerprint;
        this.context = context;
    }

    /**
     * Returns a row for each epoch.
     *
     * @param monitor scores the averaged network now and then; its numbers are recorded and decide nothing
     */
    public List<Map<String, Double>> train(List<E> examples, Function<N, Map<String, Double>> monitor) {
        int batches = (examples.size() + settings.batchSize() - 1) / settings.batchSize();
        long total = (long) batches * settings.epochs();
        if (Files.exists(checkpoint)) {
            resume(total);
        }
        List<E> order = List.of();
        while (learner.updates() < total) {
            int epoch = (int) (learner.updates() / batches) + 1;
            int index = (int) (learner.updates() % batches);
            order = index == 0 || order.isEmpty() ? shuffled(examples, epoch) : order;
            List<E> batch = order.subList(
                    index * settings.batchSize(), Math.min(order.size(), (index + 1) * settings.batchSize()));
            Map<String, Double> losses = learner.step(batch);
            if (!losses.values().stream().allMatch(Double::isFinite)) {
                throw new DivergenceException("batch " + (index + 1) + " of epoch " + epoch);
            }
            losses.forEach((name, value) -> epochSums.merge(name, value * batch.size() / examples.size(), Double::sum));
            if (index == batches - 1) {
                endEpoch(epoch, monitor);
            }
            String status = String.format(
                    Locale.ROOT, "epoch %d/%d, loss %.3f", epoch, settings.epochs(), losses.get(Network.LOSS));
            context.listener().progress("Training", learner.updates(), total, status);
            boolean cancelled = context.listener().cancelled();
            if (cancelled || learner.updates() == total || System.nanoTime() > nextCheckpoint) {
                save();
            }
            if (cancelled) {
                throw new CancellationException("Stopped in epoch " + epoch + " and saved. Add --resume to go on.");
            }
        }
        return history;
    }

    private List<E> shuffled(List<E> examples, int epoch) {
        List<E> order = new ArrayList<>(examples);
        Collections.shuffle(order, new Random(Seeds.derive(Seeds.derive(settings.seed(), "order"), epoch)));
        return order;
    }

    private void endEpoch(int epoch, Function<N, Map<String, Double>> monitor) {
        Map<String, Double> row = new LinkedHashMap<>(Map.of("epoch", (double) epoch));
        row.putAll(epochSums);
        epochSums.clear();
        if (epoch % Math.max(1, settings.epochs() / CURVE_POINTS) == 0 || epoch == settings.epochs()) {
            row.putAll(monitor.apply(learner.averaged()));
        }
        history.add(row);
    }

    private void save() {
        long start = System.nanoTime();
        Map<String, HostTensor> state = learner.save();
        if (Archive.firstNonFinite(state).isPresent()) {
            throw new DivergenceException("update " + learner.updates());
        }
        Position position = new Position(fingerprint, learner.updates(), learner.microBatch(), history, epochSums);
        CHECKPOINT.write(checkpoint, new Safetensors(state, Map.of("position", Documents.json(position))));
        long now = System.nanoTime();
        nextCheckpoint = now + Math.max(MIN_CHECKPOINT_NANOS, WORK_PER_CHECKPOINT * (now - start));
    }

    private void resume(long total) {
        Safetensors stored = CHECKPOINT.read(checkpoint);
        Position position = Archive.field(checkpoint, stored, "position", Position.class);
        if (!position.fingerprint().equals(fingerprint)) {
            throw new BadInputException(
                    "%s: the training data has changed since this was saved. Restore it, or start a new run.",
                    checkpoint);
        }
        if (position.updates() > total) {
            throw new BadInputException(
                    "%s: it is past epoch %d already. Ask for more --epochs.", checkpoint, settings.epochs());
        }
        learner.load(stored.tensors(), position.updates());
        learner.setMicroBatch(position.microBatch());
        history.addAll(position.history());
        epochSums.putAll(position.epochSums());
        context.notice("Resuming after %d of %d updates.", position.updates(), total);
    }
}
