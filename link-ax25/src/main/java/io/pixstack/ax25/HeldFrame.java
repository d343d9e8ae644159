package io.pixstack.ax25;

import io.pixstack.api.Message;

/**
 * A frame that the TNC has been given.
 *
 * @param bitsTime how long its bits take on the air
 * @param tag what the TNC will echo when it has sent the frame, or {@link AckMode#NO_TAG}
 */
record HeldFrame(Message message, long bitsTime, int tag) {
    boolean isTagged() {
        return tag != AckMode.NO_TAG;
    }
}
