package io.pixstack.messages.internal;

import io.pixstack.messages.internal.wire.Party;
import org.jspecify.annotations.Nullable;

/**
 * Whom a user meant.
 *
 * @param name the node's name, if that is what was typed
 * @param known whether there is any sign that the station exists
 */
record Addressee(Party party, @Nullable String name, boolean known) {}
