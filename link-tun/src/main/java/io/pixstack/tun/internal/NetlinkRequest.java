package io.pixstack.tun.internal;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.driver.LibC;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Builds one request of rtnetlink(7): a header, a fixed part, and attributes that may nest. */
final class NetlinkRequest {
    static final int HEADER = 16;
    static final int ACK = 0x4;
    static final int REPLACE = 0x100;
    static final int DUMP = 0x300;
    static final int EXCLUSIVE = 0x200;
    static final int CREATE = 0x400;

    private static final int REQUEST = 0x1;
    private static final int LONGEST = 256;

    private final ByteBuffer bytes = LibC.struct(LONGEST);

    NetlinkRequest(int type, int flags, ByteBuffer fixedPart) {
        bytes.putInt(0)
                .putShort((short) type)
                .putShort((short) (REQUEST | flags))
                .putLong(0)
                .put(fixedPart.clear());
    }

    NetlinkRequest number(int type, int value) {
        bytes.putShort((short) 8).putShort((short) type).putInt(value);
        return this;
    }

    NetlinkRequest address(int type, IPv4Address address) {
        bytes.putShort((short) 8)
                .putShort((short) type)
                .put(ByteBuffer.allocate(4).putInt(address.bits()).array());
        return this;
    }

    NetlinkRequest text(int type, String value) {
        byte[] terminated = (value + '\0').getBytes(StandardCharsets.US_ASCII);
        bytes.putShort((short) (4 + terminated.length)).putShort((short) type).put(terminated);
        bytes.position(Netlink.aligned(bytes.position()));
        return this;
    }

    NetlinkRequest nested(int type, Consumer<NetlinkRequest> content) {
        int start = bytes.position();
        bytes.putShort((short) 0).putShort((short) type);
        content.accept(this);
        bytes.putShort(start, (short) (bytes.position() - start));
        return this;
    }

    byte[] toBytes(int sequence) {
        byte[] request = new byte[bytes.position()];
        bytes.putInt(0, request.length).putInt(8, sequence).get(0, request);
        return request;
    }
}
