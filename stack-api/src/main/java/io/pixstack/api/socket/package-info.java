/**
 * Blocking sockets for applications, over any {@link io.pixstack.api.stream.StreamProtocol}.
 *
 * <p>They wait in their stack's time, so the same code runs on a live stack and in a lab: see {@link
 * io.pixstack.api.Threads}. Any thread may use them but the stack's own.
 */
@NullMarked
package io.pixstack.api.socket;

import org.jspecify.annotations.NullMarked;
