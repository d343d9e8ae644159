/** Tests one layer with no sockets and no sleeps: push, inject, advance time, assert. */
@NullMarked
package io.pixstack.sim.kit;

import org.jspecify.annotations.NullMarked;
