package io.pixstack.api.device;

import io.pixstack.api.Message;

/** The bottom layer, as its device sees it. It is called on the stack's thread, and never from inside a send. */
public interface DeviceListener {
    /** Takes a frame; from a TNC, whatever bytes have arrived. */
    void received(int peer, Message frame);

    /** Learns that the device became usable, or went away. The driver keeps trying to get it back. */
    void carrierChanged(boolean up);
}
