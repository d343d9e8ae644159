/**
 * Not part of the API: the wire format, the plug-ins and the drivers.
 *
 * <p>{@code EthernetDevice} follows an adapter as it comes and goes, and opens an {@code Attachment} on it through one
 * of the two drivers. An attachment sorts arriving frames into bounded {@code Lane}s, and the stack's thread takes a
 * batch from each in turn, so that a flood in one lane costs the others nothing.
 */
@NullMarked
package io.pixstack.ethernet.internal;

import org.jspecify.annotations.NullMarked;
