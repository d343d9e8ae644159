/** The bytes that connections hold, and the bound on them. */
@NullMarked
package io.pixstack.tcp.internal.buffer;

import org.jspecify.annotations.NullMarked;
