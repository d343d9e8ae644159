package io.pixstack.api;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;

/**
 * A layer as the layers above it see it. Towards the layer below it is a {@link Receiver}, which has {@code xDemux}.
 *
 * @param <A> the addresses by which it names its peers
 */
public interface Protocol<A extends Address> extends Component {
    /** A number that no message has. A receiver enabled for it learns of the carrier and nothing else. */
    int NO_TRAFFIC = -1;

    AddressType<A> addressType();

    /** Opens a path to one peer. It never blocks and sends nothing, so a session for a single message is cheap. */
    Session xOpen(Participants<A> participants);

    /** Accepts traffic for a protocol number. Several receivers may listen to one number, and each gets every message. */
    void xOpenEnable(int number, Receiver<A> receiver);

    /** Undoes {@link #xOpenEnable}. */
    void xOpenDisable(int number, Receiver<A> receiver);
}
