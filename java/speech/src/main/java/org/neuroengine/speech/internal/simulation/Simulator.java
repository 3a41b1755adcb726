package org.neuroengine.speech.internal.simulation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neuroengine.engine.Seeds;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.speech.internal.support.work.Context;
import org.neuroengine.speech.internal.support.work.Parallel;

/** Makes a simulated participant's blocks: what is said, and the voltages that go with it. */
public final class Simulator {
    /** Written last, so a folder that has it is complete. */
    public static final String TABLE = "trials.tsv";

    static final double MICROVOLTS = 0.1;
    private static final String REPEATED = "repeated";
    private final Simulation simulation;
    private final Cortex cortex;
    private final Voice voice;
    private final @Nullable RecordedWords words;

    public Simulator(Simulation simulation) {
        this.simulation = simulation;
        cortex = new Cortex(
                simulation.grid(), Phoneme.ARTICULATORS, new Random(Seeds.derive(simulation.participant(), "cortex")));
        voice = new Voice(new Random(Seeds.derive(simulation.participant(), "voice")));
        words = simulation.options().words() == null
                ? null
                : new RecordedWords(simulation.options().words(), simulation);
    }

    /** On the first day the unlabelled blocks come first and the repeated ones last, so that the default test block is one of those. */
    public void write(Path folder, Context context) {
        SimulatedFolder out = new SimulatedFolder(WholeFile.folder(folder), simulation, cortex.electrodes());
        int others = simulation.unlabelledBlocks() + simulation.novelBlocks();
        int firstDay = Math.min(others + simulation.blocks(), words == null ? Integer.MAX_VALUE : words.blocks());
        if (firstDay < others + simulation.blocks()) {
            context.notice("There are takes for only %d blocks.", firstDay);
        }
        Simulation.Days days = simulation.days();
        int total = firstDay + (days.count() - 1) * days.blocks();
        Cortex today = cortex;
        for (int block = 1; block <= total; block++) {
            context.progress("Simulating", block - 1, total);
            if (block > firstDay && (block - firstDay - 1) % days.blocks() == 0) {
                long seed = Seeds.derive(Seeds.derive(simulation.participant(), "drift"), out.nextDay());
                today = today.drifted(days.drift(), new Random(seed));
            }
            boolean repeated = block > others && block <= firstDay;
            write(
                    out,
                    block,
                    block <= simulation.unlabelledBlocks() ? "" : repeated ? REPEATED : "novel",
                    today,
                    context.threads());
        }
        out.finish();
        context.progress("Simulating", total, total);
    }

    private void write(SimulatedFolder out, int block, String task, Cortex today, int threads) {
        long seed = Seeds.derive(simulation.participant(), block);
        Random random = new Random(seed);
        Speech speech =
                words == null ? sentences(task.equals(REPEATED) ? 0 : block, random) : words.block(block - 1, random);
        double[][] drives = simulation.options().ignoresSpeech()
                ? new double[speech.drives().length][Phoneme.ARTICULATORS]
                : speech.drives();
        out.write(block, task, speech, counts(today.record(drives, simulation.rate(), seed), threads));
    }

    /** Set 0 is the repeated one. The others never draw on it, and repeat only once the script runs out. */
    private Speech sentences(int set, Random random) {
        int count = simulation.sentences();
        List<Script.Line> lines = IntStream.range(0, count)
                .mapToObj(i -> Script.LINES.get(
                        set == 0 ? i : count + ((set - 1) * count + i) % (Script.LINES.size() - count)))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(lines, random);
        Performance performance = Performance.of(lines, random);
        double[][] drives = performance.articulation(random);
        return new Speech(
                performance.sentences(),
                performance.phonemes(),
                new Samples(Voice.RATE, 1, voice.speak(performance, random)),
                drives);
    }

    /** [electrode][time], as an amplifier would store them. */
    private short[][] counts(IntFunction<float[]> electrode, int threads) {
        short[][] counts = new short[simulation.grid().size()][];
        Parallel.run(counts.length, threads, index -> counts[index] = rounded(electrode.apply(index)));
        return counts;
    }

    private static short[] rounded(float[] microvolts) {
        short[] counts = new short[microvolts.length];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = (short) Math.max(-32768, Math.min(32767, Math.round(microvolts[i] / MICROVOLTS)));
        }
        return counts;
    }
}
