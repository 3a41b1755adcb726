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
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
                        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }

    private static boolean canBuild() throws Exception {
        return System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64")
                && new ProcessBuilder("sh", "-c", "command -v cmake && command -v c++ && command -v make")
                                .start()
                                .waitFor()
                        == 0;
    }

    @ParameterizedTest
    @CsvSource({
        "table, HOST_CUDA_ORDER=forward, with cuDNN",
        "table, HOST_CUDA_ORDER=reverse HOST_CUDA_CUDNN=off HOST_CUDA_SANITIZE=1, without cuDNN",
        "bf16, HOST_CUDA_ORDER=forward, bf16",
        "memory, HOST_CUDA_MEMORY_MB=256 NEUROENGINE_CUDNN=off, without cuDNN"
    })
    void theBackEndPassesOnTheStandIn(String check, String settings, String words) throws Exception {
        assertThat(onStandIn(check, settings)).contains(words, "passed").doesNotContain("host-cuda:");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "layout.cu | __syncthreads(); | ; | disagrees with the CPU",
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
        assertThat(onStandIn("table", ""))
                .contains("DeviceUnavailableException", words)
                .doesNotContain("passed");
    }

    @Test
    void aSwappedLeadingDimensionIsRefused() throws Exception {
        assertThat(onStandIn("swapped", "")).contains("CUBLAS_STATUS_INVALID_VALUE");
    }

    @Test
    void theRealCompilerTakesEveryKernel() throws Exception {
        String libraries = System.getProperty("nvrtc.folder", "");
        assumeTrue(!libraries.isEmpty(), "needs -Pnvrtc");
        assertThat(run(List.of(), "compile", Map.of("LD_LIBRARY_PATH", libraries)))
                .contains("passed");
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
