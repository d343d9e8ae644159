/** The frames and bundles of docs/reference/arq-wire-format.md. Not part of the API. */
@NullMarked
package io.pixstack.arq.internal.wire;

import org.jspecify.annotations.NullMarked;
