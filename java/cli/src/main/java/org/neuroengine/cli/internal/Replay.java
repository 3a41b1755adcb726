package org.neuroengine.cli.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Recording;
import org.neuroengine.signal.internal.Signal;
import org.neuroengine.signal.internal.Span;
import org.neuroengine.speech.internal.data.Session;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.Model;
import org.neuroengine.speech.internal.model.ModelFile;
import org.neuroengine.speech.internal.model.ctc.LiveDecoder;
import org.neuroengine.speech.internal.model.text.Guess;
import org.neuroengine.speech.internal.support.settings.Require;
import org.neuroengine.speech.internal.support.work.Context;

/** Feeds a streaming decoder 20 ms at a time, and prints a line of TSV whenever its text changes. */
final class Replay {
    private static final double CHUNK_SECONDS = 0.02;
    private final Model model;
    private final ModelFile file;
    private final Terminal terminal;
    private final Context context;
    private List<String> shown = List.of();
    private boolean begun;

    Replay(Model model, ModelFile file, Terminal terminal, Context context) {
        this.model = model;
        this.file = file;
        this.terminal = terminal;
        this.context = context;
    }

    /** Little-endian float32 frames of all the channels that the model was given, in their order. */
    void listen(InputStream in, double rate) {
        List<String> channels = file.frontEnd().pipeline(0).electrodes().names();
        LiveDecoder decoder = new LiveDecoder(
                model, file, new Session(file.frontEnd().subjects().get(0), "", "", ""), channels, rate, context);
        int frameBytes = Float.BYTES * channels.size();
        context.notice(
                "Reading frames of %d float32 values at %s Hz from standard input.",
                channels.size(), Require.plain(rate));
        long samples = 0;
        try {
            for (byte[] bytes = in.readNBytes(chunk(rate) * frameBytes);
                    bytes.length > 0 && !terminal.out().checkError();
                    bytes = in.readNBytes(chunk(rate) * frameBytes)) {
                float[] values = new float[bytes.length / frameBytes * channels.size()];
                ByteBuffer.wrap(bytes)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asFloatBuffer()
                        .get(values);
                samples += bytes.length / frameBytes;
                show(samples / rate, decoder.push(values), decoder.partial());
                if (bytes.length % frameBytes != 0) {
                    show(samples / rate, List.of(decoder.finish()), List.of());
                    throw new BadInputException(
                            "Standard input ended in the middle of a frame of %d channels.", channels.size());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        show(samples / rate, List.of(decoder.finish()), List.of());
    }

    /** Each recording plays from its start, and is decoded within its trials. */
    void play(List<Trial> trials) {
        Trial.bySource(trials).forEach((source, indices) -> {
            try (Recording recording = source.open()) {
                Trial first = trials.get(indices.get(0));
                List<String> channels = file.frontEnd()
                        .pipeline(file.frontEnd().subject(first.subject(), first.place(), context))
                        .electrodes()
                        .used();
                Signal signal = source.signal(recording, channels);
                LiveDecoder decoder = new LiveDecoder(model, file, first.session(), channels, signal.rate(), context);
                long at = 0;
                for (int i : indices) {
                    Span span = trials.get(i).local();
                    for (long end = Math.min(signal.length(), decoder.samplesThrough(span, signal.rate()));
                            at < end; ) {
                        int count = (int) Math.min(chunk(signal.rate()), end - at);
                        List<List<Guess>> ended = decoder.pushWithin(signal.read(at, count), span);
                        at += count;
                        show(source.extent().start() + at / signal.rate(), ended, decoder.partial());
                    }
                    show(source.extent().start() + at / signal.rate(), List.of(decoder.finish()), List.of());
                }
            }
        });
    }

    private static int chunk(double rate) {
        return (int) Math.max(1, Math.round(CHUNK_SECONDS * rate));
    }

    private void show(double seconds, List<List<Guess>> ended, List<String> partial) {
        if (!begun) {
            terminal.print("seconds\tstate\ttext");
            begun = true;
        }
        ended.stream()
                .map(guesses -> guesses.get(0).words())
                .filter(words -> !words.isEmpty() || !shown.isEmpty())
                .forEach(words -> {
                    terminal.print("%.2f\tfinal\t%s", seconds, String.join(" ", words));
                    shown = List.of();
                });
        if (!partial.equals(shown)) {
            terminal.print("%.2f\tpartial\t%s", seconds, String.join(" ", partial));
            shown = partial;
        }
        terminal.out().flush();
    }
}
