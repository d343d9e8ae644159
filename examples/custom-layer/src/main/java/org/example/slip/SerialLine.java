package org.example.slip;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.device.DeviceModel;
import java.time.Duration;

/** What a lab must know to stand in for a serial line. */
record SerialLine(String name, int baud) implements DeviceModel {
    /** Each byte takes ten bits on the line, with its start bit and stop bit. */
    LinkTiming timing() {
        return new LinkTiming(baud * 8L / 10, 0, Duration.ZERO, Duration.ZERO, 1);
    }
}
