/** Not part of the API. */
@NullMarked
package io.pixstack.sim.internal;

import org.jspecify.annotations.NullMarked;
