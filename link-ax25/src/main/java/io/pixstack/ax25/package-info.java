/**
 * Amateur packet radio: AX.25 frames, through a modem (a TNC) that speaks KISS.
 *
 * <p>{@link io.pixstack.ax25.KISSProtocol} turns the TNC's stream of bytes into frames. KISS says nothing about when a
 * frame was sent or how full the TNC is, so the layer estimates both from airtime. It keeps frames in its own queues,
 * where urgent ones can overtake, until the TNC is about to need them. A TNC that has ACKMODE does say when a frame was
 * sent, and so does a layer above that hears it acknowledged.
 *
 * <p>{@link io.pixstack.ax25.AX25Protocol} adds callsigns, digipeaters and the protocol identifier (PID). A protocol
 * other than IP and ARP gets its PID with a {@link io.pixstack.api.plugin.PIDClaim}. Of AX.25 2.2 it has only the
 * unnumbered information (UI) frame: there is no connected mode and no segmentation. It sends commands, and accepts any
 * command bits, because stations disagree about them. The TNC adds and checks the frame check sequence.
 */
@NullMarked
package io.pixstack.ax25;

import org.jspecify.annotations.NullMarked;
