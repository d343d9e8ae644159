package io.pixstack.ethernet;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.ethernet.internal.EthernetHeader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Remembers the ends of recent frames, so that a frame from a regular sender allocates nothing. */
final class ParticipantsCache {
    private static final int SLOT_BITS = 8;
    private static final long GOLDEN_RATIO = 0x9e37_79b9_7f4a_7c15L;

    private final List<Participants<MACAddress>> slots = new ArrayList<>(
            Collections.nCopies(1 << SLOT_BITS, new Participants<>(MACAddress.BROADCAST, MACAddress.BROADCAST, 0)));

    /** Returns the ends of a frame that has a whole header. */
    Participants<MACAddress> of(Message frame) {
        long to = EthernetHeader.destination(frame);
        long from = EthernetHeader.source(frame);
        int type = EthernetHeader.type(frame);
        int slot = (int) (((from + 31 * to + ((long) type << 48)) * GOLDEN_RATIO) >>> (Long.SIZE - SLOT_BITS));
        Participants<MACAddress> ends = slots.get(slot);
        if (ends.remote().bits() != from || ends.local().bits() != to || ends.number() != type) {
            ends = new Participants<>(new MACAddress(to), new MACAddress(from), type);
            slots.set(slot, ends);
        }
        return ends;
    }
}
