/**
 * A network layer in which a node's address is the hash of its public key.
 *
 * <p>Each node signs a numbered advertisement, which the others pass on with a distance. Routes are chosen by Babel's
 * feasibility rule (RFC 8966, section 3.5.1), so they never form a loop. Data is encrypted from end to end in a Noise
 * XX session, or else signed and sent in clear. docs/reference/keynet-wire-format.md has the packets and the threat
 * model.
 */
@NullMarked
package io.pixstack.keynet;

import org.jspecify.annotations.NullMarked;
