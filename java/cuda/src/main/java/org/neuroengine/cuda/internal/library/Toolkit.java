package org.neuroengine.cuda.internal.library;

import java.util.ArrayList;
import java.util.List;
import org.neuroengine.engine.DeviceUnavailableException;

/** An NVRTC and a cuBLAS of one major version of CUDA, both loaded. */
public record Toolkit(Library compilerFile, Nvrtc compiler, Library blasFile) {
    /** The first that is found, loads, and suits the driver and the card. */
    public static Toolkit load(Card card) {
        if (card.driver().major() < 12) {
            throw new DeviceUnavailableException(
                    "the NVIDIA driver is older than CUDA 12: install release 525 or later");
        }
        List<Library> compilers = Library.find(Library.Kind.NVRTC);
        List<Library> products = Library.find(Library.Kind.CUBLAS);
        List<String> obstacles = new ArrayList<>();
        for (int major : compilers.stream().map(Library::major).distinct().toList()) {
            try {
                if (major > card.driver().major()) {
                    throw new IllegalStateException("it is newer than the driver");
                }
                Library compilerFile = loadFirst(compilers, major, "NVRTC");
                Nvrtc compiler = bind(compilerFile);
                compiler.targetFor(card.capability());
                Toolkit toolkit = new Toolkit(compilerFile, compiler, loadFirst(products, major, "cuBLAS"));
                toolkit.blasVersion();
                return toolkit;
            } catch (LinkageError | IllegalStateException e) {
                obstacles.add("CUDA " + major + " cannot be used (" + e.getMessage() + ")");
            }
        }
        if (obstacles.isEmpty()) {
            obstacles.add(
                    "the NVRTC of CUDA 12 or 13 is not on the library path, in CUDA_HOME, in conda or among pip's packages");
        }
        int advised = card.advisedCuda();
        String packages = Library.Kind.NVRTC.wheel(advised) + " " + Library.Kind.CUBLAS.wheel(advised);
        throw new DeviceUnavailableException(
                String.join("; ", obstacles) + "; `pip install " + packages + "` installs what is needed");
    }

    private static Library loadFirst(List<Library> copies, int major, String name) {
        String obstacle = "its " + name + " is not found";
        for (Library copy : copies) {
            try {
                if (copy.major() == major) {
                    copy.load();
                    return copy;
                }
            } catch (UnsatisfiedLinkError e) {
                obstacle = String.valueOf(e.getMessage());
            }
        }
        throw new IllegalStateException(obstacle);
    }

    static Nvrtc bind(Library compilerFile) {
        return compilerFile.major() == 12 ? new JCudaNvrtc() : new JnaNvrtc(compilerFile.file());
    }

    public int major() {
        return compilerFile.major();
    }

    /** With a handle that is yet to be created. */
    public Cublas newBlas() {
        return major() == 12 ? new JCudaCublas() : new JnaCublas(blasFile.file());
    }

    /** As in 12.9.1. */
    public String blasVersion() {
        Cublas blas = newBlas();
        List<String> numbers = new ArrayList<>();
        for (int type = 0; type < 3; type++) {
            int[] value = new int[1];
            numbers.add(blas.property(type, value) == 0 ? String.valueOf(value[0]) : "?");
        }
        return String.join(".", numbers);
    }
}
