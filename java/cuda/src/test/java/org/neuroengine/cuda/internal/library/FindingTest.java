package org.neuroengine.cuda.internal.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class FindingTest {
    @TempDir
    Path root;

    private Path create(String file) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        return Files.createFile(root.resolve(file));
    }

    @Test
    void everyKindOfInstallationIsFoundInOrder() throws IOException {
        List<Path> expected = new ArrayList<>();
        for (String file : List.of(
                "my libs/libcublas.so.12",
                "listed/libcublas.so.13",
                "usr/lib/x86_64-linux-gnu/libcublas.so.12",
                "toolkit/targets/x86_64-linux/lib/libcublas.so.13",
                "conda/lib/libcublas.so.12",
                "target/nvidia/cublas/lib/libcublas.so.12",
                "venv/lib/python3.13/site-packages/nvidia/cu13/lib/libcublas.so.13",
                "conda/lib/python3.11/site-packages/nvidia/cublas/lib/libcublas.so.12",
                "home/.local/lib/python3.10/site-packages/nvidia/cublas/lib/libcublas.so.12",
                "usr/local/lib/python3.12/dist-packages/nvidia/cu13/lib/libcublas.so.13",
                "usr/local/cuda-13.0/lib64/libcublas.so.13")) {
            expected.add(create(file));
        }
        create("usr/local/bin/python3");
        create("conda/lib/libcublas.so.11");
        create("usr/lib/i386-linux-gnu/libcublas.so.12");
        Files.createSymbolicLink(root.resolve("toolkit/lib64"), root.resolve("listed"));
        Files.writeString(create("etc/ld.so.conf.d/cuda.conf"), "# a comment\n/usr/lib/i386-linux-gnu\n/listed\n");
        Map<String, String> environment = Map.of(
                "LD_LIBRARY_PATH", root + "/gone::" + root + "/my libs",
                "CUDA_HOME", root + "/toolkit",
                "CONDA_PREFIX", root + "/conda",
                "PYTHONPATH", root + "/target",
                "VIRTUAL_ENV", root + "/venv",
                "PATH", root + "/usr/local/bin");

        List<Path> folders = Places.of(environment, root, root.resolve("home"));

        assertThat(folders).allMatch(folder -> folder.startsWith(root));
        assertThat(Library.find(Library.Kind.CUBLAS, folders))
                .extracting(Library::file)
                .isEqualTo(expected);
    }

    @Test
    void aLibrarysPartsComeAfterThoseThatTheyNeed() throws IOException {
        List<Path> parts =
                List.of(create("libcudnn_graph.so.9"), create("libcudnn_ops.so.9"), create("libcudnn_adv.so.9"));
        create("libcudnn_ops_infer.so.8");
        assertThat(new Library(Library.Kind.CUDNN, 9, create("libcudnn.so.9")).parts())
                .isEqualTo(parts);
    }

    @Test
    void aFileInTheCacheIsNamedByItsContentAndMendedIfItDiffers() throws IOException {
        byte[] content = {1, 2, 3};
        Path file = PrivateFolder.holding(root, "a.so", content);
        assertThat(file).startsWith(root);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.getParent())))
                .isEqualTo("rwx------");
        assertThat(PrivateFolder.holding(root, "a.so", new byte[] {4})).isNotEqualTo(file);
        Files.writeString(file, "stale");
        assertThat(PrivateFolder.holding(root, "a.so", content)).isEqualTo(file).hasBinaryContent(content);
    }

    @Test
    void aCacheThatOthersCanWriteToOrThatCannotBeMadeIsNotUsed() throws IOException {
        Path shared = Files.createDirectory(root.resolve("shared"));
        Files.setPosixFilePermissions(shared, PosixFilePermissions.fromString("rwxrwxrwx"));
        for (Path cache : List.of(shared, create("a file"))) {
            Path file = PrivateFolder.holding(cache, "a.so", new byte[] {1});
            assertThat(file).hasBinaryContent(new byte[] {1});
            assertThat(file.startsWith(root)).isFalse();
        }
    }
}
