/**
 * The door through which every layer, built in or not, reaches node files, the console, the lab and {@code decode}.
 *
 * <p>A jar lists its {@link io.pixstack.api.plugin.LayerProvider}s, {@link io.pixstack.api.plugin.ProtocolProvider}s and
 * {@link io.pixstack.api.plugin.Decoder}s under {@code META-INF/services}. A provider only declares tables and commands;
 * the running layer answers them through {@code xControl}. The runtime, the simulation and the lab have further kinds of
 * {@link io.pixstack.api.plugin.Provider}.
 */
@NullMarked
package io.pixstack.api.plugin;

import org.jspecify.annotations.NullMarked;
