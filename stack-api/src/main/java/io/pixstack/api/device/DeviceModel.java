package io.pixstack.api.device;

/**
 * What a lab must know to stand in for a device of any kind. The built-in kinds are in {@link DeviceSpec}. A plug-in
 * declares a kind of its own as a record that implements this, and supplies a medium that recognises the record.
 */
public interface DeviceModel {
    /** Returns the device's name for people, such as {@code /dev/ttyUSB0}. */
    String name();
}
