package io.pixstack.filters;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.file.Pcapng;
import io.pixstack.filters.internal.CookedDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Gives a message the link header that a capture needs, in place of the one that the layer below adds or has removed. */
final class CaptureFraming {
    private static final int ARP = 0x0806;
    private static final int ARP_ETHERNET = 1;
    private static final int SLL_TO_US = 0;
    private static final int SLL_FROM_US = 4;
    private static final int SLL_NO_HARDWARE = 0xfffe;

    private final Protocol<?> below;
    private final AddressWriter addresses;
    private final int linkType;
    /** The EtherType of each of the link's protocol numbers that has been seen. */
    private final Map<Integer, Integer> etherTypes = new HashMap<>();

    CaptureFraming(Protocol<?> below) {
        this.below = below;
        addresses = new AddressWriter(below);
        Optional<Integer> hardware = below.xControl(Controls.ARP_HARDWARE_TYPE);
        for (int etherType : List.of(IPv4Packets.ETHER_TYPE, ARP)) {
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
        if (linkType == Pcapng.LINKTYPE_AX25) {
            return frame;
        }
        int etherType = etherTypes.computeIfAbsent(ends.number(), this::findEtherType);
        if (linkType == Pcapng.LINKTYPE_ETHERNET) {
            frame.push(14)
                    .setBytes(0, addresses.bytes(sent ? ends.remote() : ends.local()))
                    .setBytes(6, addresses.bytes(sent ? ends.local() : ends.remote()))
                    .setU16(12, etherType);
        } else {
            frame.push(CookedDecoder.LENGTH)
                    .setU16(0, sent ? SLL_FROM_US : SLL_TO_US)
                    .setU16(2, SLL_NO_HARDWARE)
                    .setU16(CookedDecoder.LENGTH - 2, etherType);
        }
        return frame;
    }

    /** A link only maps EtherTypes to its own numbers, so this searches. Most links' numbers are their EtherTypes. */
    private int findEtherType(int number) {
        return IntStream.concat(IntStream.of(number), IntStream.rangeClosed(0, 0xffff))
                .filter(type ->
                        below.xControl(Controls.PROTOCOL_NUMBER.with(type)).equals(Optional.of(number)))
                .findFirst()
                .orElse(number);
    }
}
