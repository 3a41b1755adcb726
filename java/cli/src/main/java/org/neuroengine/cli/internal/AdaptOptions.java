package org.neuroengine.cli.internal;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.run.Adaptation;
import org.neuroengine.speech.internal.run.OpenModel;
import org.neuroengine.speech.internal.run.TrainedModel;
import org.neuroengine.speech.internal.support.work.Context;
import picocli.CommandLine.Option;

/** The options with which a model follows drift while it decodes. */
final class AdaptOptions {
    @Option(
            names = "--adapt",
            description = "A CTC model learns from each trial after decoding it. No transcript is used.")
    private boolean adapt;

    @Option(names = "--adapt-rate", paramLabel = "RATE", description = "Its learning rate; by default 0.001.")
    private @Nullable Double rate;

    @Option(
            names = "--adapt-copies",
            paramLabel = "N",
            description = "Noisy copies of a trial in its update; by default 64.")
    private @Nullable Integer copies;

    @Option(names = "--save-adapted", paramLabel = "DIR", description = "A new run folder for the adapted model.")
    private @Nullable Path out;

    /** Refuses adapting along with another option, if that is {@code given}. */
    void refuseWith(String option, boolean given) {
        if (given && isAsked()) {
            throw new BadInputException(
                    "--adapt learns from whole trials as it decodes their text, so it cannot go with %s.", option);
        }
    }

    private boolean isAsked() {
        if (!adapt && (rate != null || copies != null || out != null)) {
            throw new BadInputException("--adapt-rate, --adapt-copies and --save-adapted need --adapt.");
        }
        return adapt;
    }

    /** Opens a model, as one that adapts if that was asked for. */
    void use(TrainedModel trained, Context context, Consumer<OpenModel> work) {
        if (isAsked()) {
            Adaptation.of(rate, copies, out).run(trained, context, work);
            return;
        }
        try (OpenModel model = trained.open(context)) {
            work.accept(model);
        }
    }
}
