package io.pixstack.ethernet.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.pixstack.api.device.DeviceException;
import org.junit.jupiter.api.Test;

class PcapLayoutTest {
    @Test
    void aLibraryThatPcap4jUnderstandsPassesTheTrial() {
        try {
            PcapHandles.requireLibrary();
        } catch (DeviceException e) {
            abort(e.getMessage());
        }

        assertThat(PcapLayout.isUnderstood()).isTrue();
    }
}
