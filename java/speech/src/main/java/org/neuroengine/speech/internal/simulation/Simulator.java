package org.neuroengine.speech.internal.simulation;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.formats.internal.Event;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.formats.internal.npy.Npy;
import org.neuroengine.formats.internal.text.TableText;
import org.neuroengine.formats.internal.wav.Wav;
import org.neuroengine.speech.internal.Context;

/** Writes a simulated participant's recordings, audio, phoneme times and trial table. */
public final class Simulator {
    /** Written last, so a folder that has it is complete. */
    public static final String TABLE = "trials.tsv";

    private static final double COUNTS_PER_MICROVOLT = 10;

    private final Simulation simulation;
    private final Cortex cortex;
    private final Voice voice;

    public Simulator(Simulation simulation) {
        this.simulation = simulation;
        cortex = new Cortex(
                simulation.grid(), Phoneme.ARTICULATORS, new Random(Seeds.derive(simulation.participant(), "cortex")));
        voice = new Voice(new Random(Seeds.derive(simulation.participant(), "voice")));
    }

    /** The unlabelled blocks come first and the repeated ones last, so that the default test block is one of those. */
    public void write(Path folder, Context context) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException("%s: this folder cannot be made.", folder);
        }
        TableText table = new TableText(
                '\t',
                List.of(
                        "recording",
                        "text",
                        "onset",
                        "duration",
                        "block",
                        "subject",
                        "rate",
                        "audio",
                        "phonemes",
                        "simulated"));
        int others = simulation.unlabelledBlocks() + simulation.novelBlocks();
        int total = others + simulation.blocks();
        for (int block = 1; block <= total; block++) {
            context.progress("Simulating", block - 1, total);
            long seed = Seeds.derive(simulation.participant(), block);
            Random random = new Random(seed);
            Performance performance = Performance.of(lines(block <= others ? block : 0, random), random);
            String name = "block-" + block;
            writeVoltages(
                    folder.resolve(name + ".npy"),
                    cortex.record(performance.articulation(random), simulation.rate(), seed));
            String subject = "simulated-" + simulation.participant();
            if (block <= simulation.unlabelledBlocks()) {
                table.row(List.of(name + ".npy", "", "", "", block, subject, simulation.rate(), "", "", "yes"));
                continue;
            }
            Wav.write(folder.resolve(name + ".wav"), voice.speak(performance, random), Voice.RATE);
            TableText phonemes = new TableText('\t', List.of("onset", "duration", "phoneme"));
            performance
                    .phonemes()
                    .forEach(event -> phonemes.row(List.of(event.onset(), event.duration(), event.text())));
            WholeFile.write(folder.resolve(name + "-phonemes.tsv"), phonemes.toString());
            for (Event sentence : performance.sentences()) {
                table.row(List.of(
                        name + ".npy",
                        sentence.text(),
                        sentence.onset(),
                        sentence.duration(),
                        block,
                        subject,
                        simulation.rate(),
                        name + ".wav",
                        name + "-phonemes.tsv",
                        "yes"));
            }
        }
        WholeFile.write(folder.resolve("electrodes.tsv"), truth());
        WholeFile.write(folder.resolve(TABLE), table.toString());
        context.progress("Simulating", total, total);
    }

    /** Set 0 is the repeated one. The others never draw on it, and repeat only once the script runs out. */
    private List<Script.Line> lines(int set, Random random) {
        int count = simulation.sentences();
        List<Script.Line> lines = IntStream.range(0, count)
                .mapToObj(i -> Script.LINES.get(
                        set == 0 ? i : count + ((set - 1) * count + i) % (Script.LINES.size() - count)))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(lines, random);
        return lines;
    }

    private void writeVoltages(Path file, IntFunction<float[]> electrode) {
        short[][] counts = new short[simulation.grid().size()][];
        Arrays.setAll(counts, index -> {
            float[] microvolts = electrode.apply(index);
            short[] rounded = new short[microvolts.length];
            for (int i = 0; i < rounded.length; i++) {
                rounded[i] =
                        (short) Math.max(-32768, Math.min(32767, Math.round(microvolts[i] * COUNTS_PER_MICROVOLT)));
            }
            return rounded;
        });
        WholeFile.write(file, out -> {
            Npy.writeHeader(out, "i2", counts[0].length, counts.length);
            ByteBuffer frame = ByteBuffer.allocate(Short.BYTES * counts.length).order(ByteOrder.LITTLE_ENDIAN);
            for (int t = 0; t < counts[0].length; t++) {
                for (short[] channel : counts) {
                    frame.putShort(channel[t]);
                }
                out.write(frame.clear().array());
            }
        });
    }

    /** What an analysis of these electrodes should find. */
    private String truth() {
        TableText table = new TableText('\t', List.of("name", "x", "y", "informative", "fault"));
        for (int i = 0; i < cortex.electrodes().size(); i++) {
            Cortex.Electrode electrode = cortex.electrodes().get(i);
            table.row(List.of(
                    "ch" + (i + 1),
                    (float) electrode.x(),
                    (float) electrode.y(),
                    electrode.informative() ? "yes" : "no",
                    electrode.fault()));
        }
        return table.toString();
    }
}
