package org.neuroengine.speech.internal.pipeline;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.neuroengine.formats.internal.Channel;
import org.neuroengine.formats.internal.Contents;
import org.neuroengine.speech.internal.data.Source;
import org.neuroengine.speech.internal.support.settings.Names;
import org.neuroengine.speech.internal.support.work.Context;

/** Says what files state against a fitted pipeline. What many files state alike is said of the first. For one thread. */
public final class FileWarnings {
    private final Pipeline pipeline;
    private final Set<String> used;
    private final Context context;
    private final Set<Object> warned = new HashSet<>();

    public FileWarnings(Pipeline pipeline, Context context) {
        this.pipeline = pipeline;
        this.context = context;
        used = Set.copyOf(pipeline.electrodes().used());
    }

    public void tell(Contents contents, Source source) {
        tellMarks(contents, source);
        tellMains(contents, source);
    }

    private void tellMarks(Contents contents, Source source) {
        List<String> marked = new ArrayList<>();
        for (Channel channel : contents.channels()) {
            boolean read = used.contains(channel.name()) || used.contains(channel.alias());
            if (read && !channel.site().fault().isEmpty()) {
                marked.add(channel.name());
            }
        }
        if (!marked.isEmpty() && warned.add(marked)) {
            context.notice(
                    "%s marks as bad %s, which the model reads. To do without, train with --set pipeline.exclude=%s.",
                    source.name(), Names.list(marked), String.join(",", marked));
        }
    }

    private void tellMains(Contents contents, Source source) {
        double stated = contents.extras().mainsHz();
        double notched = Stage.notchedHz(pipeline.steps());
        if (stated >= 10 && notched > 0 && stated != notched && warned.add(stated)) {
            context.notice(
                    "%s has its mains at %.0f Hz and the model's notches are at %.0f Hz, so its hum stays in.",
                    source.name(), stated, notched);
        }
    }
}
