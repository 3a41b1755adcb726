package org.neuroengine.cuda.internal.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** NVIDIA's own NVRTC 12 and 13, loaded by path from the folder that {@code NVRTC_FOLDER} names. */
public final class RealCompilers {
    private RealCompilers() {}

    public static void compile(String source) {
        List<Library> copies = Library.find(Library.Kind.NVRTC, List.of(Path.of(System.getenv("NVRTC_FOLDER"))));
        assertThat(copies).extracting(Library::major).containsExactly(13, 12);
        for (Library copy : copies) {
            copy.load();
            Nvrtc compiler = Toolkit.bind(copy);
            assertThat(compiler.version()).startsWith(copy.major() + ".");
            for (int capability : new int[] {75, 120}) {
                assertThat(compiler.compile(source, compiler.targetFor(capability)))
                        .startsWith(0x7F, 'E', 'L', 'F');
            }
            Nvrtc.Target ofTomorrow = compiler.targetFor(190);
            assertThat(new String(compiler.compile(source, ofTomorrow), StandardCharsets.US_ASCII))
                    .contains(".target sm_" + ofTomorrow.architecture(), ".entry adam(")
                    .endsWith("\0");
            assertThatThrownBy(() -> compiler.compile("int broken = missing;", ofTomorrow))
                    .hasMessageContaining("\"missing\" is undefined");
        }
    }
}
