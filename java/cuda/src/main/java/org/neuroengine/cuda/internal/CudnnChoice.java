package org.neuroengine.cuda.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neuroengine.cuda.internal.library.Card;
import org.neuroengine.cuda.internal.library.Cudnn;
import org.neuroengine.cuda.internal.library.Library;
import org.neuroengine.cuda.internal.library.Toolkit;
import org.neuroengine.engine.Precision;

/**
 * The cuDNN that a card uses, if any.
 *
 * @param passedOver why each copy before it is not used; empty if there is none on the machine
 */
record CudnnChoice(@Nullable Cudnn cudnn, List<String> passedOver) {
    private static final int LAST_CAPABILITY_OF_8 = 90;

    /** The first copy of version 9, or else of 8, that passes its trial. */
    static CudnnChoice make(Card card, Toolkit toolkit, Precision precision) {
        if (isTurnedOff()) {
            return new CudnnChoice(null, List.of("NEUROENGINE_CUDNN is off"));
        }
        if (precision == Precision.BFLOAT16) {
            return new CudnnChoice(null, List.of("bf16 runs on cuBLAS alone"));
        }
        Optional<Path> onTrial = CudnnTrial.defendant();
        List<String> passedOver = new ArrayList<>();
        for (Library copy : copies()) {
            if (onTrial.isPresent()) {
                if (copy.file().equals(onTrial.get())) {
                    return new CudnnChoice(Cudnn.load(copy), passedOver);
                }
                continue;
            }
            Optional<String> fault = copy.major() == 8 && card.capability() > LAST_CAPABILITY_OF_8
                    ? Optional.of("is older than the card")
                    : CudnnTrial.fault(copy, card, toolkit, precision);
            try {
                if (fault.isEmpty()) {
                    return new CudnnChoice(Cudnn.load(copy), passedOver);
                }
                passedOver.add(copy.file() + " " + fault.get());
            } catch (LinkageError e) {
                passedOver.add(copy.file() + " does not load: " + e.getMessage());
            }
        }
        if (onTrial.isPresent()) {
            throw new IllegalStateException(onTrial.get() + " is not found by a new process");
        }
        return new CudnnChoice(null, passedOver);
    }

    static boolean isTurnedOff() {
        return "off".equals(System.getenv("NEUROENGINE_CUDNN"));
    }

    private static List<Library> copies() {
        Optional<Cudnn> loaded = Cudnn.loaded();
        if (loaded.isPresent()) {
            return List.of(loaded.get().library());
        }
        List<Library> copies = new ArrayList<>(Library.find(Library.Kind.CUDNN));
        copies.sort(Comparator.comparingInt(Library::major).reversed());
        return copies;
    }

    /** For a device's description. */
    String summary() {
        if (cudnn != null) {
            return "with cuDNN " + cudnn.library().major();
        }
        return "without cuDNN" + (passedOver.isEmpty() ? "" : ": " + passedOver.get(0));
    }
}
