package org.neuroengine.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neuroengine.engine.DeviceUnavailableException;
import org.neuroengine.engine.Precision;

class CudaTest {
    @TempDir
    Path folder;

    private String run(List<String> prefix, String check, Map<String, String> environment) throws Exception {
        List<String> command = new ArrayList<>(prefix);
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                Checks.class.getName(),
                check));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(environment);
        return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private String onStandIn(String check, String settings) throws Exception {
        assumeTrue(
                Boolean.getBoolean("standin.required") || canBuild(),
                "the stand-in needs Linux on x86-64, CMake and a C++ compiler");
        return run(
                List.of(Path.of(System.getProperty("project.root"), "native/host-cuda/run")
                        .toString()),
                check,
                Stream.of(settings.split(" "))
                        .filter(setting -> !setting.isEmpty())
                        .map(setting -> setting.split("="))
                        .collect(Collectors.toMap(pair -> "HOST_CUDA_" + pair[0], pair -> pair[1])));
    }

    private static boolean canBuild() throws Exception {
        return System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64")
                && new ProcessBuilder("sh", "-c", "command -v cmake && command -v c++ && command -v make")
                                .start()
                                .waitFor()
                        == 0;
    }

    /** The settings are those of {@code run} without their prefix. Semicolons separate what the output must hold. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "table | VERSION=13 LAYOUT=pip | CUDA 13; with cuDNN 9; site-packages/nvidia/cu13/lib/libcublas.so.13",
                "table | ORDER=reverse CUDNN=off SANITIZE=1 | CUDA 12; without cuDNN",
                "memory | MEMORY_MB=256 CUDNN=off | 256 MB",
                "starved | MEMORY_MB=64 LIBRARY_MB=12 CUDNN=off | 64 MB"
            })
    void theBackEndPassesOnTheStandIn(String check, String settings, String words) throws Exception {
        assertThat(onStandIn(check, settings))
                .contains(words.split("; "))
                .contains("passed")
                .doesNotContain("host-cuda:");
    }

    @ParameterizedTest
    @EnabledIfSystemProperty(named = "standin.matrix", matches = "true")
    @CsvSource(
            delimiter = '|',
            value = {
                "table | VERSION=12 CUDNN=8 | CUDA 12; cuDNN 8.9.7; with cuDNN 8",
                "table | VERSION=12 CUDNN=9 LAYOUT=pip | CUDA 12; cuDNN 9.10.2; with cuDNN 9",
                "table | VERSION=13 CUDNN=off | CUDA 13; without cuDNN; pip install --upgrade nvidia-cudnn-cu13",
                "tf32 | VERSION=13 | tf32; with cuDNN 9",
                "bf16 | VERSION=12 | bf16; without cuDNN",
                "train | CUDNN=8 CAPABILITY=120 | compute_90; is older than the card",
                "train | VERSION=13 CUDNN=off CAPABILITY=130 | compute_121",
                "train | FAULT=cudnn-wrong | without cuDNN; disagrees with the CPU",
                "train | FAULT=cudnn-corrupt | without cuDNN; file too short",
                "train | FAULT=cudnn-declines | with cuDNN 9",
                "train | FAULT=cudnn-declines CUDNN=8 | with cuDNN 8",
                "starved | VERSION=13 CUDNN=off MEMORY_MB=64 LIBRARY_MB=12 | CUDA 13"
            })
    void itPassesAsEachInstallation(String check, String settings, String words) throws Exception {
        theBackEndPassesOnTheStandIn(check, settings, words);
    }

    @ParameterizedTest
    @EnabledIfSystemProperty(named = "standin.matrix", matches = "true")
    @CsvSource(
            delimiter = '|',
            value = {
                "VERSION=13 DRIVER=12 | CUDA 13 cannot be used (it is newer than the driver); pip install nvidia-cuda-nvrtc-cu12",
                "VERSION=13 CAPABILITY=70 | no longer compiles for this card; pip install nvidia-cuda-nvrtc-cu12"
            })
    void aToolkitThatDoesNotSuitIsRefusedWithTheCommandThatMendsIt(String settings, String words) throws Exception {
        assertThat(onStandIn("train", settings))
                .contains("DeviceUnavailableException")
                .contains(words.split("; "));
    }

    @Test
    void aCardThatCannotRoundIsReportedAsItRunsInFloat32() throws Exception {
        assertThat(onStandIn("report", "CUDNN=off CAPABILITY=75"))
                .contains("cuDNN is optional")
                .doesNotContain("bf16");
    }

    /** Had JCuda loaded one of these files, which are not libraries, the run would fail. */
    @Test
    void aCudnnThatAbortsCostsOnlyCudnnAndPlantedFilesAreNotLoaded() throws Exception {
        for (String binding : List.of("JCudaDriver", "JNvrtc", "JCublas2", "JCudnn")) {
            Files.writeString(folder.resolve("lib" + binding + "-12.6.0-linux-x86_64.so"), "planted");
        }
        theBackEndPassesOnTheStandIn(
                "train", "FAULT=cudnn-aborts", "without cuDNN; exit status 134; Unable to load libcudnn_ops.so.9");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aMissingWaitBetweenTheStreamsIsCaught(int stream) throws Exception {
        assertThat(onStandIn("streams", "CUDNN=off FAULT=wait-" + stream))
                .contains("neither waits for the other")
                .doesNotContain("passed");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "common.cuh | __syncthreads(); | ; | disagrees with the CPU",
                "elementwise.cu | FOR_GRID(i, n) y[i] = value; | FOR_GRID(i, n) y[i + 1] = value; | Exception",
                "reduce.cu | min(piece, size - from)) | min(piece, size - from) - 1) | disagrees with the CPU"
            })
    void aFaultyKernelIsRefusedAtFirstUse(String file, String right, String wrong, String words) throws Exception {
        String source = Files.readString(Path.of(System.getProperty("project.root"), "kernels", file));
        assertThat(source).contains(right);
        Files.writeString(
                Files.createDirectories(folder.resolve("org/neuroengine/cuda/internal/kernels"))
                        .resolve(file),
                source.replace(right, wrong));
        assertThat(onStandIn("table", "CUDNN=off"))
                .contains("DeviceUnavailableException", words)
                .doesNotContain("passed");
    }

    @Test
    void aSwappedLeadingDimensionIsRefused() throws Exception {
        assertThat(onStandIn("swapped", "")).contains("CUBLAS_STATUS_INVALID_VALUE");
    }

    @Test
    void theRealCompilersTakeEveryKernel() throws Exception {
        String libraries = System.getProperty("nvrtc.folder", "");
        assumeTrue(!libraries.isEmpty(), "needs -Pnvrtc");
        assertThat(run(List.of(), "compile", Map.of("NVRTC_FOLDER", libraries))).contains("passed");
    }

    @Test
    void theTablePassesOnARealGpu() {
        try {
            new CudaProvider().open(0, Precision.FLOAT32).close();
        } catch (DeviceUnavailableException e) {
            assumeTrue(false, e.getMessage());
        }
        Checks.onDevice("table");
    }
}
