package io.pixstack.dsr.internal.routing;

/** One node's search for another, over however many requests. */
record Discovery<A>(A initiator, A target) {}
