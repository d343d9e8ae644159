package io.pixstack.arp.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.util.Text;
import java.util.HexFormat;
import java.util.List;

/** Describes ARP packets of any hardware and protocol type. */
public final class ARPDecoder implements Decoder {
    private static final int AX25_HARDWARE = 3;
    private static final int CALLSIGN_LENGTH = 6;

    public ARPDecoder() {}

    @Override
    public List<Key> keys() {
        return List.of(Key.etherType(ARPPacket.ETHER_TYPE));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (!ARPPacket.isComplete(packet)) {
            out.describe("ARP truncated");
            out.data(packet);
            return;
        }
        String sender = protocolAddress(packet, ARPPacket.senderProtocolOffset(packet));
        String target = protocolAddress(packet, ARPPacket.targetProtocolOffset(packet));
        String station = hardwareAddress(packet, ARPPacket.senderHardwareOffset());
        int operation = ARPPacket.operation(packet);
        out.describe(
                switch (operation) {
                    case ARPPacket.REQUEST ->
                        ARPPacket.standing(packet)
                                .map(standing -> "ARP probe for " + target + " from " + station + " (automatic, "
                                        + Text.word(standing) + ")")
                                .orElse("ARP who has " + target + "? tell " + sender + " at " + station);
                    case ARPPacket.INVERSE_REQUEST ->
                        "Inverse ARP what address has "
                                + hardwareAddress(packet, ARPPacket.targetHardwareOffset(packet)) + "? tell " + sender
                                + " at " + station;
                    case ARPPacket.INVERSE_REPLY -> "Inverse ARP " + station + " has " + sender;
                    case ARPPacket.REPLY -> "ARP " + sender + " is at " + station;
                    default -> "ARP operation " + operation + " from " + sender + " at " + station + " to " + target;
                });
        if (!ARPPacket.isKnown(operation)) {
            out.data(packet.pop(ARPPacket.targetProtocolOffset(packet) + ARPPacket.protocolLength(packet)));
        }
    }

    private static String protocolAddress(Message packet, int offset) {
        int length = ARPPacket.protocolLength(packet);
        return length == IPv4Address.TYPE.length()
                ? IPv4Address.TYPE.read(packet, offset).toString()
                : HexFormat.of().formatHex(packet.getBytes(offset, length));
    }

    private static String hardwareAddress(Message packet, int offset) {
        byte[] address = packet.getBytes(offset, ARPPacket.hardwareLength(packet));
        return ARPPacket.hardwareType(packet) == AX25_HARDWARE && address.length == CALLSIGN_LENGTH + 1
                ? callsign(address)
                : HexFormat.ofDelimiter(":").formatHex(address);
    }

    private static String callsign(byte[] address) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < CALLSIGN_LENGTH; i++) {
            letters.append((char) ((address[i] & 0xff) >> 1));
        }
        int ssid = (address[CALLSIGN_LENGTH] >> 1) & 0xf;
        return letters.toString().stripTrailing() + (ssid == 0 ? "" : "-" + ssid);
    }
}
