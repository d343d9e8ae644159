/**
 * Text messages with receipts, bulletins and mailboxes.
 *
 * <p>A sender stores a message, and repeats it until the far end says that it has stored it too. A mailbox only repeats
 * on the sender's behalf, so losing one loses nothing. The far end knows a repeat by the message's stream and number,
 * and never by a time of day, which a hilltop may not know. {@code docs/reference/messages-wire-format.md} has the rules.
 */
@NullMarked
package io.pixstack.messages;

import org.jspecify.annotations.NullMarked;
