package org.neuroengine.speech.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.internal.CacheFolder;
import org.neuroengine.formats.internal.FileNames;
import org.neuroengine.formats.internal.WholeFile;
import org.neuroengine.signal.internal.Samples;
import org.neuroengine.speech.internal.Workbench;
import org.neuroengine.speech.internal.data.Split;
import org.neuroengine.speech.internal.data.Trial;
import org.neuroengine.speech.internal.model.FrontEnd;
import org.neuroengine.speech.internal.training.Input;

/** What a pipeline gathers over a data set's files: blocks' statistics and marks. */
class ManyFilesTest extends Workbench {
    private Pipeline fit(String name, Split split) {
        return PipelineFit.fit(recipe("lstm", "name=" + name).pipeline(), split, context);
    }

    /** The first value of each trial, read as training reads them. */
    private float[] firstValues(Split split, boolean heldOut) {
        FrontEnd frontEnd = new FrontEnd(Map.of("", fit("blocks", split)), List.of(), null, false);
        List<Input> inputs = heldOut
                ? frontEnd.inputs(split.test(), Map.of(), context)
                : frontEnd.inputs(split.train(), split.testTerritory(), context);
        float[] values = new float[inputs.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = inputs.get(i).frames().get(0);
        }
        return values;
    }

    @Test
    void aBlockOfManyFilesIsScaledAsOneAndItsHeldOutPartApart() {
        double[] levels = {1, 3, 10, 30, 1000, 5000};
        StringBuilder table = new StringBuilder("recording,block\n");
        for (int i = 0; i < levels.length; i++) {
            double level = levels[i];
            table.append(npy(i + ".npy", 60, 1, (t, c) -> level).getFileName()).append(i < 2 ? ",1\n" : ",2\n");
        }
        List<Trial> trials = trials(text("trials.csv", table.toString()), 10);
        Split split = new Split(trials.subList(0, 4), trials.subList(4, 6));
        assertThat(firstValues(split, false)).containsExactly(-1, 1, -1, 1);
        assertThat(firstValues(split, true)).containsExactly(-1, 1);
        assertThat(notices).noneMatch(notice -> notice.contains("too little"));
        firstValues(new Split(split.train(), trials.subList(5, 6)), true);
        assertThat(notices).anyMatch(notice -> notice.contains("too little"));
    }

    @Test
    void blocksInOneFileAreScaledApartByTheirTrialsAlone() {
        double[] levels = {1, 3, -99, 10, 30, 1000};
        npy("a.npy", 60, 1, (t, c) -> levels[t / 10]);
        String rows = "a.npy,0,1,1\na.npy,1,1,1\na.npy,3,1,2\na.npy,4,1,2\na.npy,5,1,2\n";
        List<Trial> trials = trials(text("trials.csv", "recording,onset,duration,block\n" + rows), 10);
        assertThat(firstValues(new Split(trials.subList(0, 4), trials.subList(4, 5)), false))
                .containsExactly(new float[] {-1, 1, -1, 1}, within(1e-6f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"as-is", "none", "blocks"})
    void readyMadeFeaturesAreNotCopiedAndComeFromTheirFileWhenMemoryIsShort(String name) {
        Path cache = WholeFile.folder(CacheFolder.path().resolve("features"));
        List<Path> before = FileNames.children(cache);
        Path file = npy("a.npy", 9000, 8, (t, c) -> c == 1 && t / 3000 == 1 ? Double.NaN : t + c);
        List<Trial> trials = trials(file, 50);
        Pipeline pipeline = fit(name, new Split(trials, List.of()));
        Features held = new UnscaledFeatures(pipeline, trials, Map.of(), 1L << 40, context)
                .of(trials.get(0).source());
        Features onDemand = new UnscaledFeatures(pipeline, trials, Map.of(), 1, context)
                .of(trials.get(0).source());

        assertThat(onDemand.read(4000, 1)[1]).isEqualTo(name.equals("blocks") ? 4001 : 3000);
        assertThat(Samples.of(onDemand).values()).isEqualTo(Samples.of(held).values());
        assertThat(FileNames.children(cache)).isEqualTo(before);
        npy("a.npy", 9000, 8, (t, c) -> -5);
        assertThat(List.of(held.read(0, 1)[0], onDemand.read(0, 1)[0])).containsExactly(0f, -5f);
    }

    /** A BIDS run of three channels. */
    private void run(int number, String marked) {
        String stem = "sub-a/ieeg/sub-a_task-t_run-" + number;
        WholeFile.folder(folder.resolve("sub-a/ieeg"));
        bidsRun(stem, number, List.of("A", "B", "C"), marked);
    }

    @Test
    void marksOfAllTrainingFilesCountAndOthersGetAWarning() {
        run(1, "");
        run(2, "B");
        run(3, "C");
        text("dataset_description.json", "{}");
        List<Trial> trials = new ArrayList<>(trials(folder, 100));
        Pipeline pipeline = fit("none", new Split(trials.subList(0, 2), trials.subList(2, 3)));
        assertThat(pipeline.electrodes().used()).containsExactly("A", "C");
        assertThat(notices).anyMatch(notice -> notice.matches("Leaving out the channels B .*run-2.*"));
        assertThat(notices).noneMatch(notice -> notice.contains("marks as bad"));

        pipeline.features(trials.get(2).source(), List.of(), context);
        assertThat(notices).anyMatch(notice -> notice.contains("run-3_ieeg.vhdr marks as bad C"));
    }
}
