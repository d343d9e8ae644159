/** Not part of the API. */
@NullMarked
package io.pixstack.node.internal;

import org.jspecify.annotations.NullMarked;
