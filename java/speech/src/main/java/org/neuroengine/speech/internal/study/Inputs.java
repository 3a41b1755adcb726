package org.neuroengine.speech.internal.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.recipe.Recipe;
import org.neuroengine.speech.internal.run.Fingerprint;
import org.neuroengine.speech.internal.support.settings.Documents;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.store.Digest;
import org.neuroengine.speech.internal.support.work.Context;

/** What decides the results of a study or a search beside its settings, so that results of other inputs are never mixed in. */
final class Inputs {
    private Inputs() {}

    /** Each file that a recipe names is a part of its own, so that a new condition may bring a new one. */
    static Fingerprint of(List<Trial> trials, Collection<Recipe> recipes, Context context) {
        Map<String, String> parts =
                new LinkedHashMap<>(Fingerprint.of(trials, List.of(), context).parts());
        for (Recipe recipe : recipes) {
            Map<String, Path> files = recipe.files();
            // A file that is missing is left for its job to report.
            boolean present = files.values().stream().allMatch(Files::exists);
            if (present && !files.keySet().stream().allMatch(key -> parts.containsKey(part(key, files)))) {
                Fingerprint own = Fingerprint.of(List.of(), List.of(recipe), context);
                own.parts().forEach((key, sum) -> parts.put(part(key, files), sum));
            }
        }
        return new Fingerprint(parts);
    }

    private static String part(String key, Map<String, Path> files) {
        return key + " " + files.get(key);
    }

    /** Of the trials' times, texts and sessions, which is all that a folder without a {@link Fingerprint} has of its data. */
    static String outline(List<Trial> trials) {
        Digest digest = new Digest();
        for (Trial trial : trials) {
            digest.add(trial.fingerprint()).add(trial.text()).add(Documents.json(trial.session()));
        }
        return digest.hex();
    }

    /** Refuses to go on in a folder that was begun with other inputs, and names those. */
    static void requireSame(
            Path folder, @Nullable Fingerprint begun, @Nullable Fingerprint now, boolean sameOutline, Context context) {
        List<String> changed = begun == null || now == null ? List.of() : now.differences(begun);
        if (!changed.isEmpty() || !sameOutline) {
            throw new BadInputException(
                    "%s: it holds results of other data, with a change in the %s. Put that back, or choose another --out.%s",
                    folder,
                    changed.isEmpty() ? "trials" : Names.list(changed),
                    begun == null ? " " + Fingerprint.READ_DIFFERENTLY : "");
        }
        if (begun == null) {
            context.notice(
                    "%s has no record of the rates, audio and other files that it was begun with, so they are taken to be as they are now. Jobs that start now get this release's corrections, such as its choice of channels; a new --out treats all alike.",
                    folder);
        }
    }
}
