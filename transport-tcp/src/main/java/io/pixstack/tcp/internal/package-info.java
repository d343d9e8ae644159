/** Connections, and what finds the one that a segment is for. */
@NullMarked
package io.pixstack.tcp.internal;

import org.jspecify.annotations.NullMarked;
