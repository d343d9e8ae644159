/** The layout of a segment. */
@NullMarked
package io.pixstack.tcp.internal.wire;

import org.jspecify.annotations.NullMarked;
