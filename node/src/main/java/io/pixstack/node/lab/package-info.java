/**
 * A network of nodes in virtual time.
 *
 * <p>A {@link io.pixstack.node.lab.LabSpec} describes the network, whatever file it came from. A {@link
 * io.pixstack.node.lab.Lab} builds each node exactly as a live one is built, on simulated devices, and runs them all on
 * the caller's thread. The same description and seed give the same run.
 *
 * <p>Test traffic enters and leaves through each node's {@link io.pixstack.api.plugin.Transport}. Every packet carries a
 * {@link io.pixstack.api.Trace}, which the media extend at each hop and the layers tell of drops, so the lab knows each
 * packet's path and fate without knowing any protocol.
 */
@NullMarked
package io.pixstack.node.lab;

import org.jspecify.annotations.NullMarked;
