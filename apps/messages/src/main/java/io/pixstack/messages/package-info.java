/** Text messages with receipts, bulletins and mailboxes. */
@NullMarked
package io.pixstack.messages;

import org.jspecify.annotations.NullMarked;
