package org.neuroengine.cuda.internal.library;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** An installed copy of one of NVIDIA's libraries. */
public record Library(Kind kind, int major, Path file) {
    static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

    /** The names of its files, with # for the major version: the library, then what it opens by name when it runs. */
    public enum Kind {
        DRIVER("the driver", List.of(1), "libcuda.so.#", "nvcuda.dll"),
        NVRTC(
                "NVRTC",
                List.of(13, 12),
                "libnvrtc.so.# libnvrtc-builtins.so.#.*",
                "nvrtc64_#0_0.dll nvrtc-builtins64_#*.dll"),
        CUBLAS("cuBLAS", List.of(13, 12), "libcublas.so.# libcublasLt.so.#", "cublas64_#.dll cublasLt64_#.dll"),
        CUDNN(
                "cuDNN",
                List.of(9, 8),
                "libcudnn.so.# libcudnn_graph.so.# libcudnn_ops*.so.# libcudnn_*.so.#",
                "cudnn64_#.dll cudnn_graph64_#.dll cudnn_ops*64_#.dll cudnn_*64_#.dll");

        private final String title;
        private final List<Integer> majors;
        private final String names;

        Kind(String title, List<Integer> majors, String linux, String windows) {
            this.title = title;
            this.majors = majors;
            names = WINDOWS ? windows : linux;
        }

        /** What pip installs it by, for a major version of CUDA. The driver is not among pip's packages. */
        public String wheel(int cuda) {
            if (this == CUDNN) {
                return "nvidia-cudnn-cu" + cuda;
            }
            String name = this == NVRTC ? "nvidia-cuda-nvrtc" : "nvidia-cublas";
            return cuda == 12 ? name + "-cu12" : "\"" + name + "==" + cuda + ".*\"";
        }

        @Override
        public String toString() {
            return title;
        }

        private List<String> names(int major) {
            return List.of(names.replace("#", String.valueOf(major)).split(" "));
        }
    }

    /** Every copy on this machine, in the order of {@link Places}. */
    public static List<Library> find(Kind kind) {
        return find(kind, Places.ofThisMachine());
    }

    static List<Library> find(Kind kind, List<Path> folders) {
        List<Library> found = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        for (Path folder : folders) {
            for (int major : kind.majors) {
                Path file = folder.resolve(kind.names(major).get(0));
                try {
                    if (Files.isRegularFile(file) && seen.add(file.toRealPath())) {
                        found.add(new Library(kind, major, file));
                    }
                } catch (IOException e) {
                    // It has just gone.
                }
            }
        }
        return found;
    }

    /** The files beside it that it needs, each after those that it needs itself. */
    public List<Path> parts() {
        List<String> names = kind.names(major);
        List<Path> parts = new ArrayList<>();
        for (String pattern : names.subList(1, names.size())) {
            parts.addAll(Places.matching(file.resolveSibling(""), pattern));
        }
        return parts.stream().distinct().toList();
    }

    /**
     * Loads it by its path. Whatever later asks the loader for it or for a part by name gets these files, so no library
     * path is needed.
     *
     * @throws UnsatisfiedLinkError with the loader's message
     */
    void load() {
        for (Path part : parts()) {
            try {
                System.load(part.toString());
            } catch (UnsatisfiedLinkError e) {
                // If the library cannot do without this part, it says so itself.
            }
        }
        System.load(file.toString());
    }
}
