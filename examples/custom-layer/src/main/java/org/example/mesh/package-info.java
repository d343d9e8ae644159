/** DSR over a new type of address. */
@NullMarked
package org.example.mesh;

import org.jspecify.annotations.NullMarked;
