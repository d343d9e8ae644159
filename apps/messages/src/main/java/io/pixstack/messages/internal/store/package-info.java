/** What is kept on the disk, and how. It is not part of the API. */
@NullMarked
package io.pixstack.messages.internal.store;

import org.jspecify.annotations.NullMarked;
