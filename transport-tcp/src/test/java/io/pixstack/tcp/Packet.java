package io.pixstack.tcp;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.util.function.UnaryOperator;

/** An IP packet that holds a segment. */
record Packet(Message bytes) {
    static Packet of(IPv4Address from, IPv4Address to, Segment segment) {
        return new Packet(
                wrap(from, to, Segment.PROTOCOL, segment.write(from, to).finishChecksum()));
    }

    static Message wrap(IPv4Address from, IPv4Address to, int protocol, Message payload) {
        Message packet = payload.push(20)
                .setU8(0, 0x45)
                .setU8(8, 64)
                .setU8(9, protocol)
                .setInt(12, from.bits())
                .setInt(16, to.bits());
        return packet.setU16(2, packet.length()).setU16(10, InternetChecksum.of(packet, 0, 20));
    }

    Segment segment() {
        return Segment.read(bytes.copy().pop(20));
    }

    boolean isWholeSegment() {
        return bytes.getU8(9) == Segment.PROTOCOL && (bytes.getU16(6) & 0x3fff) == 0;
    }

    boolean dontFragment() {
        return (bytes.getU16(6) & 0x4000) != 0;
    }

    int dataLength() {
        return segment().data().length();
    }

    IPv4Address source() {
        return new IPv4Address(bytes.getInt(12));
    }

    Packet withOptions(UnaryOperator<TCPOptions> change) {
        Segment old = segment();
        return of(
                source(),
                new IPv4Address(bytes.getInt(16)),
                new Segment(
                        old.sourcePort(),
                        old.destinationPort(),
                        old.sequence(),
                        old.acknowledgment(),
                        old.flags(),
                        old.window(),
                        change.apply(old.options()),
                        old.data()));
    }

    /** Returns a router's Destination Unreachable about this packet. */
    Message unreachable(int code, int parameter) {
        Message icmp = Message.allocate(8)
                .setU8(0, 3)
                .setU8(1, code)
                .setInt(4, parameter)
                .append(bytes.getBytes(0, 28));
        return wrap(
                IPv4Address.parse("10.0.0.254"),
                source(),
                1,
                icmp.setU16(2, InternetChecksum.of(icmp, 0, icmp.length())));
    }
}
