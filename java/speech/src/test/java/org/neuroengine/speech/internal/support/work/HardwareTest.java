package org.neuroengine.speech.internal.support.work;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.Precision;

class HardwareTest {
    @Test
    void aPrecisionThatCannotRunIsNotTheOneThatIsReported() {
        Hardware.Opened opened = new Hardware("cpu", "tf32", 1).settle(Audience.SILENT);
        try (Device device = opened.device()) {
            assertThat(opened.precision()).isEqualTo(Precision.FLOAT32);
        }
    }
}
