package io.pixstack.tun;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Builds the TCP packets of one end of a connection. */
record Packets(int source, int destination, int sourcePort, int destinationPort, int window, String options) {
    static Packets between(String source, int sourcePort, String destination, int destinationPort) {
        return new Packets(
                IPv4Address.parse(source).bits(),
                IPv4Address.parse(destination).bits(),
                sourcePort,
                destinationPort,
                10,
                "");
    }

    Packets reversed() {
        return new Packets(destination, source, destinationPort, sourcePort, window, options);
    }

    Packets withWindow(int other) {
        return new Packets(source, destination, sourcePort, destinationPort, other, options);
    }

    Packets withOptions(String hex) {
        return new Packets(source, destination, sourcePort, destinationPort, window, hex);
    }

    Packets withSACK(int left, int right) {
        return withOptions("0101050a%08x%08x".formatted(left, right));
    }

    Message ack(int sequence, int acknowledgement) {
        return data(sequence, acknowledgement, 0);
    }

    Message data(int sequence, int acknowledgement, int length) {
        return segment(TCPSegment.ACK, sequence, acknowledgement, length);
    }

    Message segment(int flags, int sequence, int acknowledgement, int length) {
        byte[] optionBytes = HexFormat.of().parseHex(options);
        int header = 20 + optionBytes.length;
        ByteBuffer bytes = ByteBuffer.allocate(20 + header + length)
                .putInt(0x4500_0000 | (20 + header + length))
                .putInt(0x4000)
                .putInt(0x4006_0000)
                .putInt(source)
                .putInt(destination)
                .putInt(sourcePort << 16 | destinationPort)
                .putInt(sequence)
                .putInt(acknowledgement)
                .putInt((header / 4) << 28 | flags << 16 | window)
                .putInt(0)
                .put(optionBytes);
        Message packet = Message.of(bytes.array());
        long pseudoHeader = Integer.toUnsignedLong(source) + Integer.toUnsignedLong(destination) + 6 + header + length;
        return packet.setU16(36, InternetChecksum.of(packet, 20, header + length, pseudoHeader));
    }
}
