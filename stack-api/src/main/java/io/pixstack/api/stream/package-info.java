/**
 * Reliable streams of bytes, whichever protocol carries them.
 *
 * <p>A {@link io.pixstack.api.stream.StreamProtocol} connects and listens. Each connection is a {@link
 * io.pixstack.api.stream.ByteStream}, which never blocks and tells its {@link io.pixstack.api.stream.StreamHandler} when
 * to go on. These belong to the stack's thread.
 */
@NullMarked
package io.pixstack.api.stream;

import org.jspecify.annotations.NullMarked;
