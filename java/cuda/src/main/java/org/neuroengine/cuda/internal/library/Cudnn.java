package org.neuroengine.cuda.internal.library;

import java.util.Optional;
import jcuda.JCudaVersion;
import jcuda.jcudnn.JCudnn;
import org.jspecify.annotations.Nullable;

/** The one cuDNN that a process can load, and the meaning of its statuses, which version 9 renumbered. */
public record Cudnn(Library library, String version) {
    /** The last JCudnn that links to cuDNN 8. Its Java classes serve the later one's library as well. */
    private static final String BINDING_FOR_8 = "11.7.0";

    private static @Nullable Cudnn loaded;

    public static synchronized Optional<Cudnn> loaded() {
        return Optional.ofNullable(loaded);
    }

    /** A broken cuDNN may end the process here or at any later call, so try it in another process first. */
    public static synchronized Cudnn load(Library library) {
        if (loaded == null) {
            library.load();
            Bindings.load(JCudnn.class, library.major() == 8 ? BINDING_FOR_8 : JCudaVersion.get());
            long number = JCudnn.cudnnGetVersion(); // 8907 for 8.9.7, and 91002 for 9.10.2
            long unit = library.major() == 8 ? 1000 : 10_000;
            loaded = new Cudnn(library, number / unit + "." + number % unit / 100 + "." + number % 100);
        }
        return loaded;
    }

    public boolean meansUnsupported(int status) {
        return library.major() == 8 ? status == 9 : status / 1000 == 3;
    }

    public boolean meansNoMemory(int status) {
        return library.major() == 8 ? status == 2 : status == 4003 || status == 4004;
    }
}
