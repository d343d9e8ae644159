package io.pixstack.linkstate.internal;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads and writes packets (section A.3). {@link Signature} completes and checks their authentication. */
public final class PacketFormat {
    public static final int IP_PROTOCOL = 89;
    public static final int HEADER = 24;

    static final int CHECKSUM = 12;
    static final int AUTHENTICATION_TYPE = 14;
    static final int AUTHENTICATION = 16;

    private static final int VERSION = 2;
    private static final int HELLO = 1;
    private static final int DESCRIPTION = 2;
    private static final int REQUEST = 3;
    private static final int UPDATE = 4;
    private static final int ACK = 5;

    private PacketFormat() {}

    /** Returns what is wrong with the common header. If nothing is, the other methods may be used. */
    public static @Nullable Fault check(Message packet) {
        if (packet.length() < HEADER || length(packet) < HEADER || length(packet) > packet.length()) {
            return Fault.BAD_LENGTH;
        }
        if (packet.getU8(0) != VERSION) {
            return Fault.BAD_VERSION;
        }
        return Signature.isNumbered(packet) || checksum(packet) == 0 ? null : Fault.BAD_CHECKSUM;
    }

    public static int routerId(Message packet) {
        return packet.getInt(4);
    }

    public static int area(Message packet) {
        return packet.getInt(8);
    }

    /** Returns the packet's body without any faulty LSA, or null if the packet as a whole is faulty. */
    public static @Nullable OSPFPacket read(Message packet, Consumer<Fault> faults) {
        int type = packet.getU8(1);
        OSPFPacket body =
                switch (type) {
                    case HELLO -> readHello(packet);
                    case DESCRIPTION -> readDescription(packet);
                    case REQUEST ->
                        entries(
                                        packet,
                                        0,
                                        OSPFPacket.Request.ENTRY_LENGTH,
                                        at -> new LSAKey(
                                                packet.getInt(at), packet.getInt(at + 4), packet.getInt(at + 8)))
                                .map(OSPFPacket.Request::new)
                                .orElse(null);
                    case UPDATE -> readUpdate(packet, faults);
                    case ACK -> headers(packet, 0).map(OSPFPacket.Ack::new).orElse(null);
                    default -> null;
                };
        if (body == null) {
            faults.accept(type < HELLO || type > ACK ? Fault.BAD_TYPE : Fault.BAD_LENGTH);
        }
        return body;
    }

    /** Returns a packet that has yet to be signed. */
    public static Message write(OSPFPacket body, int routerId, int area) {
        Message packet = Message.allocate(0);
        if (body instanceof OSPFPacket.Hello hello) {
            packet = start(
                    HELLO, OSPFPacket.Hello.FIXED_LENGTH + 4 * hello.neighbors().size());
            packet.setInt(HEADER, hello.mask())
                    .setU16(HEADER + 4, hello.helloSeconds())
                    .setU8(HEADER + 6, hello.options())
                    .setU8(HEADER + 7, hello.priority());
            packet.setInt(HEADER + 8, hello.deadSeconds())
                    .setInt(HEADER + 12, hello.designated())
                    .setInt(HEADER + 16, hello.backup());
            for (int i = 0; i < hello.neighbors().size(); i++) {
                packet.setInt(
                        HEADER + OSPFPacket.Hello.FIXED_LENGTH + 4 * i,
                        hello.neighbors().get(i));
            }
        } else if (body instanceof OSPFPacket.Description description) {
            packet = withHeaders(DESCRIPTION, OSPFPacket.Description.FIXED_LENGTH, description.headers());
            packet.setU16(HEADER, description.mtu())
                    .setU8(HEADER + 2, description.options())
                    .setU8(HEADER + 3, description.flags())
                    .setInt(HEADER + 4, description.sequence());
        } else if (body instanceof OSPFPacket.Request request) {
            packet = writeRequest(request.keys());
        } else if (body instanceof OSPFPacket.Update update) {
            packet = writeUpdate(update.lsas());
        } else if (body instanceof OSPFPacket.Ack ack) {
            packet = withHeaders(ACK, 0, ack.headers());
        }
        return packet.setInt(4, routerId).setInt(8, area);
    }

    static int length(Message packet) {
        return packet.getU16(2);
    }

    /** Returns the Internet checksum of all but the authentication field. */
    static int checksum(Message packet) {
        return InternetChecksum.of(
                packet, HEADER, length(packet) - HEADER, ~InternetChecksum.of(packet, 0, AUTHENTICATION) & 0xffff);
    }

    private static @Nullable OSPFPacket readHello(Message packet) {
        return entries(packet, OSPFPacket.Hello.FIXED_LENGTH, 4, packet::getInt)
                .map(neighbors -> new OSPFPacket.Hello(
                        packet.getInt(HEADER),
                        packet.getU16(HEADER + 4),
                        packet.getU8(HEADER + 6),
                        packet.getU8(HEADER + 7),
                        packet.getInt(HEADER + 8),
                        packet.getInt(HEADER + 12),
                        packet.getInt(HEADER + 16),
                        neighbors))
                .orElse(null);
    }

    private static @Nullable OSPFPacket readDescription(Message packet) {
        return headers(packet, OSPFPacket.Description.FIXED_LENGTH)
                .map(headers -> new OSPFPacket.Description(
                        packet.getU16(HEADER),
                        packet.getU8(HEADER + 2),
                        packet.getU8(HEADER + 3) & 7,
                        packet.getInt(HEADER + 4),
                        headers))
                .orElse(null);
    }

    private static @Nullable OSPFPacket readUpdate(Message packet, Consumer<Fault> faults) {
        int end = length(packet);
        int at = HEADER + Integer.BYTES;
        if (at > end) {
            return null;
        }
        List<LSA> lsas = new ArrayList<>();
        List<LSAHeader> malformed = new ArrayList<>();
        for (long left = Integer.toUnsignedLong(packet.getInt(HEADER)); left > 0; left--) {
            LSAHeader header = at + LSAHeader.LENGTH <= end ? LSAHeader.read(packet, at) : null;
            if (header == null || header.length() < LSAHeader.LENGTH || at + header.length() > end) {
                return null;
            }
            LSA lsa = LSA.read(header, packet, at, fault -> {
                faults.accept(fault);
                if (fault == Fault.BAD_LSA) {
                    malformed.add(header);
                }
            });
            if (lsa != null) {
                lsas.add(lsa);
            }
            at += header.length();
        }
        return new OSPFPacket.Update(lsas, malformed);
    }

    private static Optional<List<LSAHeader>> headers(Message packet, int fixed) {
        return entries(packet, fixed, LSAHeader.LENGTH, at -> LSAHeader.read(packet, at));
    }

    /** Reads the entries that follow a body's fixed part, if they fill it exactly. */
    private static <T> Optional<List<T>> entries(Message packet, int fixed, int each, IntFunction<T> reader) {
        int bytes = length(packet) - HEADER - fixed;
        if (bytes < 0 || bytes % each != 0) {
            return Optional.empty();
        }
        List<T> entries = new ArrayList<>(bytes / each);
        for (int at = HEADER + fixed; at < length(packet); at += each) {
            entries.add(reader.apply(at));
        }
        return Optional.of(entries);
    }

    private static Message writeRequest(List<LSAKey> keys) {
        Message packet = start(REQUEST, OSPFPacket.Request.ENTRY_LENGTH * keys.size());
        int at = HEADER;
        for (LSAKey key : keys) {
            packet.setInt(at, key.type()).setInt(at + 4, key.id()).setInt(at + 8, key.router());
            at += OSPFPacket.Request.ENTRY_LENGTH;
        }
        return packet;
    }

    private static Message writeUpdate(List<LSA> lsas) {
        Message packet = start(
                        UPDATE,
                        Integer.BYTES
                                + lsas.stream()
                                        .mapToInt(lsa -> lsa.header().length())
                                        .sum())
                .setInt(HEADER, lsas.size());
        int at = HEADER + Integer.BYTES;
        for (LSA lsa : lsas) {
            lsa.write(packet, at);
            at += lsa.header().length();
        }
        return packet;
    }

    private static Message withHeaders(int type, int fixed, List<LSAHeader> headers) {
        Message packet = start(type, fixed + LSAHeader.LENGTH * headers.size());
        for (int i = 0; i < headers.size(); i++) {
            headers.get(i).write(packet, HEADER + fixed + LSAHeader.LENGTH * i);
        }
        return packet;
    }

    private static Message start(int type, int bodyLength) {
        return Message.allocate(HEADER + bodyLength)
                .setU8(0, VERSION)
                .setU8(1, type)
                .setU16(2, HEADER + bodyLength);
    }
}
