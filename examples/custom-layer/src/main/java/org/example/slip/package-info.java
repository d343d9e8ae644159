/** A bottom layer, with a real device and a simulated one. */
@NullMarked
package org.example.slip;

import org.jspecify.annotations.NullMarked;
