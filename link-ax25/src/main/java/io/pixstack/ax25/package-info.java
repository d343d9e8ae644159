/**
 * Amateur packet radio: AX.25 frames, through a modem (a TNC) that speaks KISS.
 *
 * <p>{@link io.pixstack.ax25.KISSProtocol} turns the TNC's stream of bytes into frames. KISS says nothing about when a
 * frame was sent or how full the TNC is, so the layer estimates both from airtime. It keeps frames in its own queues,
 * where urgent ones can overtake, until the TNC is about to need them. A TNC that has ACKMODE does say when a frame was
 * sent, and so does a layer above that hears it acknowledged.
 *
 * <p>{@link io.pixstack.ax25.AX25Protocol} adds callsigns, digipeaters and the protocol identifier (PID). A protocol
 * other than IP and ARP gets its PID with a {@link io.pixstack.api.plugin.PIDClaim}. Its sessions send
 * unnumbered information (UI) frames, as commands. It accepts any command bits, because stations disagree about them.
 * The TNC adds and checks the frame check sequence. Connections are in {@link io.pixstack.ax25.connected}.
 */
@NullMarked
package io.pixstack.ax25;

import org.jspecify.annotations.NullMarked;
