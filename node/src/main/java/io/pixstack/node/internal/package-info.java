/** What nodes, labs and the {@code pixstack} command share. It is not part of the API, and may change in any release. */
@NullMarked
package io.pixstack.node.internal;

import org.jspecify.annotations.NullMarked;
