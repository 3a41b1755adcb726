package org.neuroengine.speech.internal.model.language;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Owns the spools of one compilation. */
final class Scratch implements AutoCloseable {
    private final Path folder;
    private final List<Spool> spools = new ArrayList<>();

    Scratch(Path folder) {
        this.folder = folder;
    }

    Spool spool() {
        Spool spool = new Spool(folder);
        spools.add(spool);
        return spool;
    }

    @Override
    public void close() {
        spools.forEach(Spool::close);
    }
}
