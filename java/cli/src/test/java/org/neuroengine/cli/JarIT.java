package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neuroengine.formats.internal.text.Table;

/** The built jar, in processes of its own. */
class JarIT {
    private static final Path JAR = Path.of(System.getProperty("project.root"), "target", "neuroengine.jar");

    @TempDir
    Path folder;

    private List<String> prefix = List.of();

    private Process start(String jvm, Object... parts) throws IOException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        List<String> command = Stream.of(prefix.stream(), Outcome.words(java, jvm, JAR), Outcome.words(parts))
                .flatMap(words -> words)
                .toList();
        return new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    private String run(String jvm, Object... parts) throws Exception {
        int status = start(jvm, parts).waitFor();
        String log = Files.readString(folder.resolve("log"));
        assertThat(status).as(log).isZero();
        return log;
    }

    @Test
    void withoutNativeKernelsPlainJavaGetsTheVectorApiAndSaysWhy() throws Exception {
        String log = run(
                "-XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2 -Duser.language=de -Duser.country=DE -Djava.io.tmpdir=log -jar",
                "selftest");
        assertThat(log)
                .contains("Vector API", "the faster native kernels", " 0 failed")
                .doesNotContain("512-bit", "WARNING")
                .doesNotContainPattern("\\d,\\de");
    }

    @Test
    void theEnvironmentCanNameNarrowerKernelsButNotUnknownOnes() throws Exception {
        prefix = List.of("env", "NEUROENGINE_KERNELS=sse");
        assertThat(start("-jar", "selftest").waitFor()).isEqualTo(2);
        assertThat(folder.resolve("log"))
                .content()
                .contains("NEUROENGINE_KERNELS is sse: choose")
                .doesNotContain("\tat ");
        prefix = List.of("env", "NEUROENGINE_KERNELS=avx2");
        int status = start("-jar", "selftest").waitFor();
        assumeTrue(status != 2 || Boolean.getBoolean("native.required"), "the AVX2 kernels cannot run here");
        assertThat(folder.resolve("log")).content().contains("cpu (native AVX2", " 0 failed");
    }

    @Test
    void withoutTheModuleEitherTheScalarKernelsRunAndNameTheFlag() throws Exception {
        String log = run("-Djava.io.tmpdir=log -cp", "org.neuroengine.cli.Main selftest");
        assertThat(log).containsOnlyOnce("--add-modules jdk.incubator.vector").contains("cpu (scalar", " 0 failed");
    }

    @Test
    void aKilledOrInterruptedRunResumesToTheSameBits() throws Exception {
        run("-jar", "simulate data --grid 4x4 --sentences 8 --blocks 4");
        String train = "train data --recipe quick --grid 4x4 --epochs 500 --out";
        run("-jar", train, "whole");
        Path checkpoint = folder.resolve("killed/checkpoint.safetensors");
        Process process = start("-jar", train, "killed");
        while (process.isAlive() && !Files.exists(checkpoint)) {
            Thread.sleep(5);
        }
        process.destroyForcibly().waitFor();
        process = start("-jar", "train --resume --out killed");
        while (process.isAlive() && !Files.readString(folder.resolve("log")).contains("Resuming")) {
            Thread.sleep(5);
        }
        process.destroy();
        process.waitFor();
        assertThat(run("-jar", "train --resume --threads 1 --out killed")).contains("Resuming");
        assertThat(folder.resolve("killed/model.safetensors"))
                .hasSameBinaryContentAs(folder.resolve("whole/model.safetensors"));
    }

    @Test
    void tooLittleHeapNamesTheFlag() throws Exception {
        assertThat(start("-Xmx48m -jar", "bench wav2vec").waitFor()).isEqualTo(1);
        assertThat(folder.resolve("log")).content().contains("-Xmx").doesNotContain("\tat ");
    }

    @Test
    void theCpuPathNeedsNoTemporaryFolder() throws Exception {
        run("-jar", "simulate data --grid 2x2 --sentences 2 --blocks 2");
        assertThat(run("-Djava.io.tmpdir=log -jar", "train data --recipe mlp --epochs 1 --precision bf16"))
                .contains("Using float32", "Pearson");
    }

    @Test
    void trainingOnTheCudaStandInFollowsTheCpuAndAWarmStepOnlyDownloadsItsLosses() throws Exception {
        Path standIn = JAR.getParent().resolve("host-cuda/lib");
        assumeTrue(
                Files.exists(standIn) || Boolean.getBoolean("standin.required"),
                "the CUDA tests have not built the stand-in");
        run("-jar", "simulate data --grid 2x2 --sentences 2 --blocks 3");
        String train =
                "train data --recipe quick --set hidden=8 --set auxiliary_hidden=8 --set time_masks=2 --set channel_dropout=0.1 --epochs 60 --out";
        run("-jar", train, "cpu --device cpu");
        prefix = List.of(
                "env",
                "HOST_CUDA_TRACE=trace",
                JAR.resolveSibling("../native/host-cuda/run").toString());
        run("-jar", train, "cuda --device cuda");

        Function<String, double[]> losses =
                name -> Table.read(folder.resolve(name + "/history.csv"), "loss").rows().stream()
                        .mapToDouble(row -> row.number("loss").orElseThrow())
                        .limit(20)
                        .toArray();
        assertThat(losses.apply("cuda")).containsExactly(losses.apply("cpu"), within(1e-3));
        String events = Files.readString(folder.resolve("trace")).replaceAll("(launch|product|layer) \\d+\n", "");
        // A batch's features would be more than four digits of bytes.
        assertThat(events.split("((upload \\d{1,4}\n){1,4}download 12\n){3}", -1))
                .hasSizeGreaterThan(15);
        prefix = List.of();
        assertThat(run("-jar", "train --resume --epochs 61 --device cpu --out cuda"))
                .contains("Resuming");
    }
}
