package org.neuroengine.speech.internal.run;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.speech.internal.model.Adapter;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.kinds.ModelArchive;
import org.neuroengine.speech.internal.support.store.FolderLock;
import org.neuroengine.speech.internal.support.store.RunFolder;
import org.neuroengine.speech.internal.support.work.Context;

/**
 * Uses a model while it adapts. The run that it came from never changes.
 *
 * @param out a new folder for the adapted model, if it is to be kept
 */
public record Adaptation(
        Adapter.Settings settings, @Nullable Path out) {
    /** What is null is as DietCORP has it. */
    public static Adaptation of(@Nullable Double rate, @Nullable Integer copies, @Nullable Path out) {
        Adapter.Settings usual = Adapter.Settings.USUAL;
        try {
            return new Adaptation(
                    new Adapter.Settings(
                            requireNonNullElse(rate, usual.rate()), requireNonNullElse(copies, usual.copies())),
                    out);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("%s.", String.valueOf(e.getMessage()));
        }
    }

    public void run(TrainedModel trained, Context context, Consumer<OpenModel> work) {
        if (!trained.partners().isEmpty()) {
            throw new BadInputException("--adapt takes one run. Adapt each with --save-adapted, and merge those.");
        }
        requireUnused();
        Adapter adapter = trained.kind().adapt(trained.file(), settings, context);
        try (OpenModel model = new OpenModel(trained, adapter);
                FolderLock lock = out == null ? null : FolderLock.take(out)) {
            requireUnused();
            work.accept(model);
            if (out != null) {
                save(adapter.adapted(), new RunFolder(out));
                context.notice("The adapted model is in %s.", out);
            }
        }
    }

    private void requireUnused() {
        if (out != null && !FolderLock.isUnused(out)) {
            throw new BadInputException("%s: this exists already. Choose another --save-adapted.", out);
        }
    }

    private static void save(ModelFile model, RunFolder folder) {
        ModelArchive.write(model, folder.model());
        WholeFile.write(folder.recipe(), model.recipe().toYaml());
    }
}
