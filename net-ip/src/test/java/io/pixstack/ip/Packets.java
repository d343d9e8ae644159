package io.pixstack.ip;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Builds and reads packets without the code under test. */
final class Packets {
    static final int MORE = 0x2000;
    static final int EXPERIMENT = 253;

    private Packets() {}

    static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    static Message packet(String source, String destination, int protocol, byte[] payload) {
        return packet(source, destination, protocol, "", payload);
    }

    static Message packet(String source, String destination, int protocol, String options, byte[] payload) {
        Message packet = Message.allocate(20).append(hex(options));
        packet.setU8(0, 0x40 | (packet.length() / 4)).append(payload);
        return sealed(packet.setU16(2, packet.length())
                .setU8(8, 64)
                .setU8(9, protocol)
                .setInt(12, Host.address(source).bits())
                .setInt(16, Host.address(destination).bits()));
    }

    /** Makes the header's checksum right. */
    static Message sealed(Message packet) {
        packet.setU16(10, 0);
        return packet.setU16(10, InternetChecksum.of(packet, 0, Math.min(packet.length(), (packet.getU8(0) & 15) * 4)));
    }

    static byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    /** Returns the IP packets of a capture of Linux on Ethernet. */
    static List<Message> captured(String name) {
        try (InputStream in = Packets.class.getResourceAsStream("/captures/" + name + ".pcap")) {
            ByteBuffer file = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
            List<Message> packets = new ArrayList<>();
            for (file.position(24); file.hasRemaining(); ) {
                byte[] frame = new byte[file.getInt(file.position() + 8)];
                file.position(file.position() + 16).get(frame);
                packets.add(Message.of(frame).pop(14));
            }
            return packets;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
