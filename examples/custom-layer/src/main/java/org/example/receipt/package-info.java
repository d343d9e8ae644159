/** A filter that answers the peer below. */
@NullMarked
package org.example.receipt;

import org.jspecify.annotations.NullMarked;
