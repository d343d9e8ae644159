package io.pixstack.api.device;

/** What a lab must know to stand in for a device. */
public sealed interface DeviceSpec {
    /** Returns the device's name for people, such as {@code /dev/ttyUSB0}. */
    String name();

    /**
     * A radio modem that speaks KISS over a stream of bytes.
     *
     * @param airRate bits a second on the air
     * @param port the TNC's port that the radio is on
     */
    record TNC(String name, int airRate, int port) implements DeviceSpec {}

    /** A wire on which every frame reaches every other end. */
    record Wire(String name) implements DeviceSpec {}
}
