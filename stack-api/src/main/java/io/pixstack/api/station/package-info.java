/** Who is on a mesh, as a link knows it, for the programs and consoles above that link. */
@NullMarked
package io.pixstack.api.station;

import org.jspecify.annotations.NullMarked;
