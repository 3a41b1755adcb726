package org.neuroengine.cuda.internal.library;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The folders that may hold NVIDIA's libraries: the loader's, then a toolkit's, conda's and pip's. */
final class Places {
    private static final List<String> IN_SYSTEM =
            List.of("usr/lib/x86_64-linux-gnu", "usr/lib64", "usr/lib", "usr/lib/wsl/lib");
    private static final List<String> IN_TOOLKIT =
            List.of("lib64", "lib", "targets/x86_64-linux/lib", "bin", "bin/x64");
    private static final List<String> PYTHON_PACKAGES = List.of(
            "lib/python3*/site-packages",
            "lib64/python3*/site-packages",
            "lib/python3*/dist-packages",
            "Lib/site-packages");

    /** Wheels for CUDA 12 have a folder for each library, and those for 13 share {@code nvidia/cu13}. */
    private static final List<String> IN_PACKAGES =
            List.of("nvidia/*/lib", "nvidia/*/bin", "nvidia/*/bin/x86_64", "torch/lib");

    private final Map<String, String> environment;
    private final Set<Path> folders = new LinkedHashSet<>();

    private Places(Map<String, String> environment) {
        this.environment = environment;
    }

    static List<Path> ofThisMachine() {
        return of(System.getenv(), Path.of("/"), Path.of(System.getProperty("user.home")));
    }

    /** Those that exist, in the order of preference. */
    static List<Path> of(Map<String, String> environment, Path root, Path home) {
        Places places = new Places(environment);
        places.addLoaderPath(root);
        places.addUnder(places.variable("CUDA_HOME"), IN_TOOLKIT);
        places.addUnder(places.variable("CUDA_PATH"), IN_TOOLKIT);
        places.addPythons(home);
        places.addUnder(matching(root, "usr/local/cuda*"), IN_TOOLKIT);
        places.addUnder(matching(root, "opt/cuda"), IN_TOOLKIT);
        return List.copyOf(places.folders);
    }

    private void addLoaderPath(Path root) {
        folders.addAll(variable(Library.WINDOWS ? "PATH" : "LD_LIBRARY_PATH"));
        for (Path list : matching(root, "etc/ld.so.conf.d/*.conf")) {
            try {
                for (String line : Files.readAllLines(list)) {
                    if (line.startsWith("/") && !line.matches(".*(i[36]86|lib32).*")) {
                        folders.addAll(matching(root, line.strip().substring(1)));
                    }
                }
            } catch (IOException e) {
                // The usual folders follow.
            }
        }
        addUnder(List.of(root), IN_SYSTEM);
    }

    private void addPythons(Path home) {
        List<Path> conda = variable("CONDA_PREFIX");
        addUnder(conda, IN_TOOLKIT);
        addUnder(conda, List.of("Library/bin", "Library/bin/x64"));
        addUnder(variable("PYTHONPATH"), IN_PACKAGES);
        List<Path> prefixes = new ArrayList<>(variable("VIRTUAL_ENV"));
        prefixes.addAll(conda);
        prefixes.add(home.resolve(".local"));
        for (Path programs : variable("PATH")) {
            if (programs.getParent() != null) {
                prefixes.add(programs.getParent());
            }
        }
        for (Path prefix : prefixes) {
            for (String packages : PYTHON_PACKAGES) {
                addUnder(matching(prefix, packages), IN_PACKAGES);
            }
        }
        for (Path roaming : variable("APPDATA")) {
            addUnder(matching(roaming, "Python/Python3*/site-packages"), IN_PACKAGES);
        }
    }

    private void addUnder(List<Path> starts, List<String> patterns) {
        for (Path start : starts) {
            for (String pattern : patterns) {
                folders.addAll(matching(start, pattern));
            }
        }
    }

    /** An empty entry would mean the working folder, whose files may be anyone's, so it is passed over. */
    private List<Path> variable(String name) {
        List<Path> paths = new ArrayList<>();
        String value = "";
        for (Map.Entry<String, String> entry : environment.entrySet()) {
            if (Library.WINDOWS
                    ? entry.getKey().equalsIgnoreCase(name)
                    : entry.getKey().equals(name)) {
                value = entry.getValue();
            }
        }
        for (String entry : value.split(File.pathSeparator, -1)) {
            try {
                if (!entry.isBlank() && Files.isDirectory(Path.of(entry))) {
                    paths.add(Path.of(entry).toAbsolutePath());
                }
            } catch (InvalidPathException e) {
                // The loader would pass over it too.
            }
        }
        return paths;
    }

    /** What exists at a path whose parts may hold a {@code *}, in the order of the names. */
    static List<Path> matching(Path start, String pattern) {
        List<Path> found = List.of(start);
        for (String part : pattern.split("/", -1)) {
            List<Path> next = new ArrayList<>();
            for (Path folder : found) {
                next.addAll(children(folder, part));
            }
            found = next;
        }
        return found;
    }

    private static List<Path> children(Path folder, String pattern) {
        if (!pattern.contains("*")) {
            return Files.exists(folder.resolve(pattern)) ? List.of(folder.resolve(pattern)) : List.of();
        }
        List<Path> children = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, pattern)) {
            entries.forEach(children::add);
        } catch (IOException | DirectoryIteratorException e) {
            // What cannot be listed cannot be loaded.
        }
        Collections.sort(children);
        return children;
    }
}
