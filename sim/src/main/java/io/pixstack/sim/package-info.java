/** A repeatable world for stacks: virtual time, seeded randomness, and simulated devices and media. */
@NullMarked
package io.pixstack.sim;

import org.jspecify.annotations.NullMarked;
