package org.neuroengine.cli.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neuroengine.formats.BadInputException;
import org.neuroengine.speech.internal.pipeline.Grid;
import org.neuroengine.speech.internal.simulation.Simulation;
import org.neuroengine.speech.internal.simulation.Simulator;
import org.neuroengine.speech.internal.support.store.FolderLock;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Writes a simulated participant: raw voltages, audio, phoneme times and a trial table.",
        showDefaultValues = true,
        footer = {
            "  neuroengine simulate participant",
            "  neuroengine simulate large --grid 16x16 --seed 2 --unlabelled-blocks 5",
            "  neuroengine simulate week --days 7 --drift 0.2"
        })
final class SimulateCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "OUT", description = "A new folder.")
    private Path out;

    @Option(names = "--seed", paramLabel = "N", description = "The participant: their electrodes, voice and noise.")
    private long seed = Simulation.DEFAULT.participant();

    @Option(names = "--grid", paramLabel = "ROWSxCOLUMNS", description = "The electrodes.")
    private String grid = Simulation.DEFAULT.grid().toString();

    @Option(names = "--rate", paramLabel = "HZ", description = "The sampling rate.")
    private double rate = Simulation.DEFAULT.rate();

    @Option(names = "--sentences", paramLabel = "N", description = "Sentences in a block.")
    private int sentences = Simulation.DEFAULT.sentences();

    @Option(names = "--blocks", paramLabel = "N", description = "Blocks that repeat one set of sentences.")
    private int blocks = Simulation.DEFAULT.blocks();

    @Option(names = "--novel-blocks", paramLabel = "N", description = "Blocks of other sentences, each said once.")
    private int novelBlocks;

    @Option(names = "--unlabelled-blocks", paramLabel = "N", description = "Blocks with no transcripts.")
    private int unlabelledBlocks;

    @Option(names = "--days", paramLabel = "N", description = "Days of recording. The blocks above are the first's.")
    private int days = Simulation.Days.ONE.count();

    @Option(names = "--day-blocks", paramLabel = "N", description = "Blocks of new sentences on each later day.")
    private int dayBlocks = Simulation.Days.ONE.blocks();

    @Option(
            names = "--drift",
            paramLabel = "SHARE",
            description = "How far the electrodes' tuning and gain move from one day to the next, from 0 to 1.")
    private double drift = Simulation.Days.ONE.drift();

    @Option(
            names = "--words",
            paramLabel = "DIR",
            description = "Says these real recordings, named word_speaker_take.wav, one take in each block.")
    private @Nullable Path words;

    @Option(names = "--speaker", paramLabel = "NAME", description = "Whose words; by default the seed picks one.")
    private @Nullable String speaker;

    @Option(names = "--ignore-speech", description = "A control: the cortex has nothing to do with what is said.")
    private boolean ignoreSpeech;

    @Option(names = "--bids", description = "Writes a BIDS folder.")
    private boolean bids;

    @Override
    void run() {
        Simulation simulation;
        try {
            simulation = new Simulation(
                    seed,
                    Grid.parse(grid),
                    rate,
                    sentences,
                    blocks,
                    novelBlocks,
                    unlabelledBlocks,
                    new Simulation.Options(words, speaker, ignoreSpeech, bids),
                    new Simulation.Days(days, dayBlocks, drift));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("simulate: %s.", String.valueOf(e.getMessage()));
        }
        if (days == 1 && (given("--drift") || given("--day-blocks"))) {
            throw new BadInputException(
                    "simulate: --drift and --day-blocks describe later days. Add --days 2 or more.");
        }
        if (!FolderLock.isUnused(out)) {
            throw new BadInputException("%s: this exists already. Choose another folder.", out);
        }
        withoutDevice(context -> new Simulator(simulation).write(out, context));
        terminal()
                .print(
                        "Wrote a simulated participant. Next: neuroengine train %s --grid %s --recipe %s",
                        out, simulation.grid(), words == null ? "quick" : "mlp");
    }
}
