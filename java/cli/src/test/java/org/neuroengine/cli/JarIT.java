package org.neuroengine.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jar, in processes of its own. */
class JarIT {
    private static final Path JAR = Path.of(System.getProperty("project.root"), "target", "neuroengine.jar");

    @TempDir
    Path folder;

    private Process start(String jvm, Object... parts) throws IOException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        List<String> command = Stream.concat(Outcome.words(java, jvm, JAR), Outcome.words(parts))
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
    void plainJavaGetsTheVectorKernelsAndPassesTheTableOnNarrowerVectorsToo() throws Exception {
        String log = run(
                "-XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2 -Duser.language=de -Duser.country=DE -jar", "selftest");
        assertThat(log)
                .contains("Vector API", " 0 failed")
                .doesNotContain("512-bit", "WARNING")
                .doesNotContainPattern("\\d,\\de");
    }

    @Test
    void withoutTheModuleTheScalarKernelsRunAndNameTheFlag() throws Exception {
        String log = run("-cp", "org.neuroengine.cli.Main selftest");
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
}
