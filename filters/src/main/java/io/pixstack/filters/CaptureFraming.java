package io.pixstack.filters;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.file.Pcapng;
import io.pixstack.filters.internal.CookedDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives a message the link header that a capture needs, in place of the one that the layer below adds or has removed. */
final class CaptureFraming {
    private static final int ARP_ETHERNET = 1;
    private static final int SLL_TO_US = 0;
    private static final int SLL_FROM_US = 4;
    private static final int SLL_NO_HARDWARE = 0xfffe;

    private final LinkAddresses addresses;
    private final int linkType;
    private final Map<Integer, Integer> etherTypes = new HashMap<>();

    CaptureFraming(Protocol<?> below) {
        addresses = new LinkAddresses(below);
        Optional<Integer> hardware = below.xControl(Controls.ARP_HARDWARE_TYPE);
        for (int etherType : List.of(0x0800, 0x0806, 0x88b5, 0xa7c7)) {
            below.xControl(Controls.PROTOCOL_NUMBER.with(etherType))
                    .ifPresent(number -> etherTypes.putIfAbsent(number, etherType));
        }
        linkType = etherTypes.isEmpty()
                ? Pcapng.LINKTYPE_AX25
                : hardware.equals(Optional.of(ARP_ETHERNET)) ? Pcapng.LINKTYPE_ETHERNET : Pcapng.LINKTYPE_LINUX_SLL;
    }

    int linkType() {
        return linkType;
    }

    Message frame(Participants<?> ends, boolean sent, Message message) {
        Message frame = message.view();
        int etherType = etherTypes.getOrDefault(ends.number(), ends.number());
        if (linkType == Pcapng.LINKTYPE_ETHERNET) {
            frame.push(14)
                    .setBytes(0, addresses.bytes(sent ? ends.remote() : ends.local()))
                    .setBytes(6, addresses.bytes(sent ? ends.local() : ends.remote()))
                    .setU16(12, etherType);
        } else if (linkType == Pcapng.LINKTYPE_LINUX_SLL) {
            frame.push(CookedDecoder.LENGTH)
                    .setU16(0, sent ? SLL_FROM_US : SLL_TO_US)
                    .setU16(2, SLL_NO_HARDWARE)
                    .setU16(CookedDecoder.LENGTH - 2, etherType);
        }
        return frame;
    }
}
