package io.pixstack.dsr;

/** A link, in one direction. */
record Hop<A>(A from, A to) {}
