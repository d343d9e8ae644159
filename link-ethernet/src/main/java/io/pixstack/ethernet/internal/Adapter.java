package io.pixstack.ethernet.internal;

/**
 * The state of one of the host's network devices.
 *
 * @param index differs between a device and a later one of the same name
 * @param up whether the host's operator has enabled it
 * @param merges whether it joins arriving packets into ones longer than its MTU
 */
record Adapter(int index, boolean ethernet, boolean up, boolean carrier, int mtu, boolean merges) {}
