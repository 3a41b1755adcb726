package org.neuroengine.speech.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neuroengine.engine.HostTensor;
import org.neuroengine.engine.Parameters;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.training.Intake;

/** Gives a fresh network the weights of the model that it starts from, except in the parts that belong to a participant. */
final class Inheritance {
    private Inheritance() {}

    /** {@code origin} names that model in a refusal. */
    static void load(Parameters parameters, Map<String, HostTensor> inherited, String origin, Context context) {
        Map<String, HostTensor> weights = parameters.save();
        for (Map.Entry<String, HostTensor> weight : weights.entrySet()) {
            String name = weight.getKey();
            if (isPrivate(name)) {
                continue;
            }
            HostTensor old = inherited.get(name);
            HostTensor fresh = weight.getValue();
            if (old == null || !(old.shape().equals(fresh.shape()) || growsWithVocabulary(name))) {
                throw new BadInputException(
                        "--from %s: its %s has other sizes than the recipe's. Leave --recipe out to take its own.",
                        origin, name);
            }
            copyOverlap(old, fresh);
        }
        parameters.load(weights);
        List<String> dropped = new ArrayList<>(inherited.keySet());
        dropped.removeIf(name -> isPrivate(name) || weights.containsKey(name));
        if (!dropped.isEmpty()) {
            context.notice("--from %s: the recipe has no place for its %s.", origin, Names.list(dropped));
        }
    }

    private static boolean isPrivate(String name) {
        return Intake.PRIVATE.contains(name.split("\\.", 2)[0]);
    }

    private static boolean growsWithVocabulary(String name) {
        return name.startsWith("words.") || name.startsWith("output.");
    }

    /** A tensor that has grown keeps its old values where it had them. */
    private static void copyOverlap(HostTensor old, HostTensor fresh) {
        int oldColumns = old.shape().size(-1);
        int freshColumns = fresh.shape().size(-1);
        int rows = Math.min(old.values().length / oldColumns, fresh.values().length / freshColumns);
        int columns = Math.min(oldColumns, freshColumns);
        for (int row = 0; row < rows; row++) {
            System.arraycopy(old.values(), row * oldColumns, fresh.values(), row * freshColumns, columns);
        }
    }
}
