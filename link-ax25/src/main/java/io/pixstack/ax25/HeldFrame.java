package io.pixstack.ax25;

import io.pixstack.api.Message;

/**
 * A frame that the TNC has been given.
 *
 * @param bitsTime how long its bits take on the air
 */
record HeldFrame(Message message, long bitsTime) {}
