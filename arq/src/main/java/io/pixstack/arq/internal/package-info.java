/**
 * The reliable hop's state machines. Not part of the API.
 *
 * <p>The classes share these terms:
 *
 * <ul>
 *   <li>A <i>key-up</i> is the frames that a station sends without releasing the transmitter. A <i>burst</i> is its
 *       data frames.
 *   <li>A <i>poll</i> is a key-up that asks its addressee to answer. A <i>probe</i> is a poll with no data.
 *   <li>An <i>invitation</i> is an acknowledgement that asks for the next burst now. A <i>hold</i> is one that tells
 *       the sender to wait for an invitation.
 *   <li>A <i>quiet time</i> is the rest of another station's exchange, as its frames announce it.
 *   <li>A <i>run</i> is transmissions with no pause between them in which others could contend.
 *   <li>A <i>crowd</i> is more than eight stations nearby.
 *   <li>A <i>plain frame</i> belongs to another protocol, and is sent unchanged.
 * </ul>
 */
@NullMarked
package io.pixstack.arq.internal;

import org.jspecify.annotations.NullMarked;
