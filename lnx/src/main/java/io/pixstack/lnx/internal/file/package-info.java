/**
 * Reads the files of the IP-over-UDP course networks: {@code .lnx} node files of four generations, and the {@code .net}
 * and {@code .json} topologies from which those are generated.
 *
 * <p>Each reader gives {@link io.pixstack.lnx.internal.file.LNXNode}s. Those become ordinary node descriptions, made of
 * the plug-ins {@code udp}, {@code ip} and {@code rip}, with every option placed at the line that it came from. Nothing
 * here looks up a host name.
 */
@NullMarked
package io.pixstack.lnx.internal.file;

import org.jspecify.annotations.NullMarked;
