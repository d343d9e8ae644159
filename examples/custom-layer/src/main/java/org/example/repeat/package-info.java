/** A layer that trades bandwidth for reliability. */
@NullMarked
package org.example.repeat;

import org.jspecify.annotations.NullMarked;
