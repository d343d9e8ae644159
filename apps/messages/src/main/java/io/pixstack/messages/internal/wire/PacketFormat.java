package io.pixstack.messages.internal.wire;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.api.util.Durations;
import io.pixstack.ax25.Callsign;
import io.pixstack.messages.internal.wire.Packet.Body;
import io.pixstack.messages.internal.wire.Packet.Bulletin;
import io.pixstack.messages.internal.wire.Packet.Deposit;
import io.pixstack.messages.internal.wire.Packet.HeldReceipt;
import io.pixstack.messages.internal.wire.Packet.Hello;
import io.pixstack.messages.internal.wire.Packet.Mail;
import io.pixstack.messages.internal.wire.Packet.Receipt;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Packets as bytes. */
public final class PacketFormat {
    public static final PIDClaim PID = PIDClaim.of("messages", 0xa7c2, 0xc2);
    public static final int UDP_PORT = 47_373;

    /** No packet is longer. */
    public static final int MAX_LENGTH = 64 + Letter.MAX_TEXT_BYTES;

    // The first byte has the version in its high half, and the kind in its low half.
    private static final int VERSION = 1;
    private static final int MAIL = 0x11;
    private static final int DEPOSIT = 0x12;
    private static final int BULLETIN = 0x13;
    private static final int RECEIPT = 0x14;
    private static final int HELD_RECEIPT = 0x15;
    private static final int HELLO = 0x16;
    static final int PIECE = 0x17;

    private static final int SENDER_CALLSIGN = 0x01;
    private static final int ORIGIN_CALLSIGN = 0x02;
    private static final int ORIGIN_ADDRESS = 0x04;
    private static final int TO_CALLSIGN = 0x08;
    private static final int TO_ADDRESS = 0x10;
    private static final int RESUMED = 0x20;

    /** A packet, and its sender's callsign if the link does not give that. */
    public record Signed(@Nullable Callsign sender, Packet packet) {}

    private PacketFormat() {}

    public static boolean hasOtherVersion(byte[] bytes) {
        return bytes.length > 0 && (bytes[0] & 0xff) >> 4 != VERSION;
    }

    public static byte[] write(Signed signed) {
        Packet packet = signed.packet();
        ByteBuffer out = ByteBuffer.allocate(MAX_LENGTH).position(2);
        int flags = put(out, signed.sender(), Callsign.TYPE, SENDER_CALLSIGN)
                | put(out, packet.origin().callsign(), Callsign.TYPE, ORIGIN_CALLSIGN)
                | put(out, packet.origin().address(), IPv4Address.TYPE, ORIGIN_ADDRESS)
                | put(out, packet.to().callsign(), Callsign.TYPE, TO_CALLSIGN)
                | put(out, packet.to().address(), IPv4Address.TYPE, TO_ADDRESS);
        int kind = HELLO;
        if (packet.body() instanceof Mail mail) {
            kind = MAIL;
            flags |= put(out, mail.letter());
        } else if (packet.body() instanceof Deposit deposit) {
            kind = DEPOSIT;
            flags |= put(out, deposit.letter());
        } else if (packet.body() instanceof Bulletin bulletin) {
            kind = BULLETIN;
            flags |= put(out.put((byte) bulletin.round()), bulletin.letter());
        } else if (packet.body() instanceof Receipt receipt) {
            kind = RECEIPT;
            put(out, receipt.id()).put((byte) receipt.status().code);
        } else if (packet.body() instanceof HeldReceipt receipt) {
            kind = HELD_RECEIPT;
            put(out, receipt.id());
        }
        out.put(0, (byte) kind).put(1, (byte) flags);
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Returns the packet, or nothing if the bytes are not one. */
    public static Optional<Signed> read(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        try {
            int kind = in.get();
            int flags = in.get();
            Callsign sender = get(in, Callsign.TYPE, flags & SENDER_CALLSIGN);
            Party origin = new Party(
                    get(in, Callsign.TYPE, flags & ORIGIN_CALLSIGN), get(in, IPv4Address.TYPE, flags & ORIGIN_ADDRESS));
            Party to = new Party(
                    get(in, Callsign.TYPE, flags & TO_CALLSIGN), get(in, IPv4Address.TYPE, flags & TO_ADDRESS));
            Body body = body(kind, flags, in);
            return body instanceof Deposit && to.isNobody()
                    ? Optional.empty()
                    : Optional.of(new Signed(sender, new Packet(origin, to, body)));
        } catch (BufferUnderflowException | IllegalArgumentException | CharacterCodingException malformed) {
            return Optional.empty();
        }
    }

    /** Returns whether people could type an address. One that they could not would be stored, and never read back. */
    public static <A extends Address> boolean namesAStation(A address, AddressType<A> type) {
        try {
            return address.isUnicast() && type.parse(address.toString()).equals(address);
        } catch (BadInputException illegible) {
            return false;
        }
    }

    private static Body body(int kind, int flags, ByteBuffer in) throws CharacterCodingException {
        return switch (kind) {
            case MAIL -> new Mail(letter(in, flags));
            case DEPOSIT -> new Deposit(letter(in, flags));
            case BULLETIN -> {
                int round = in.get() & 0xff;
                yield new Bulletin(letter(in, flags), round);
            }
            case RECEIPT -> new Receipt(id(in), status(in.get() & 0xff));
            case HELD_RECEIPT -> new HeldReceipt(id(in));
            case HELLO -> new Hello();
            default -> throw new IllegalArgumentException("unknown kind");
        };
    }

    private static Status status(int code) {
        return Arrays.stream(Status.values())
                .filter(status -> status.code == code)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown status"));
    }

    private static Letter letter(ByteBuffer in, int flags) throws CharacterCodingException {
        MessageId id = id(in);
        int floor = id.number() - (in.get() & 0xff);
        Duration lifetime = Durations.min(Duration.ofMinutes(in.getChar()), Letter.MAX_LIFETIME);
        String text = StandardCharsets.UTF_8.newDecoder().decode(in).toString();
        return new Letter(id, floor, lifetime, (flags & RESUMED) != 0, text);
    }

    private static MessageId id(ByteBuffer in) {
        long bits = in.getLong();
        return new MessageId(bits >>> Short.SIZE, (int) bits & MessageId.LAST_NUMBER);
    }

    private static ByteBuffer put(ByteBuffer out, MessageId id) {
        return out.putLong((id.stream() << Short.SIZE) | id.number());
    }

    /** Returns the letter's flags. */
    private static int put(ByteBuffer out, Letter letter) {
        long minutes = letter.lifetime().plusMinutes(1).minusNanos(1).toMinutes();
        put(out, letter.id())
                .put((byte) (letter.id().number() - letter.floor()))
                .putShort((short) Math.max(0, Math.min(minutes, Letter.MAX_LIFETIME.toMinutes())))
                .put(letter.text().getBytes(StandardCharsets.UTF_8));
        return letter.resumed() ? RESUMED : 0;
    }

    /** Returns the flag if there is an address. */
    private static <A extends Address> int put(ByteBuffer out, @Nullable A address, AddressType<A> type, int flag) {
        if (address == null) {
            return 0;
        }
        Message field = Message.allocate(type.length());
        type.write(address, field, 0);
        out.put(field.toBytes());
        return flag;
    }

    private static <A extends Address> @Nullable A get(ByteBuffer in, AddressType<A> type, int flag) {
        if (flag == 0) {
            return null;
        }
        byte[] field = new byte[type.length()];
        in.get(field);
        A address = type.read(Message.of(field), 0);
        if (!namesAStation(address, type)) {
            throw new IllegalArgumentException("not a station's address");
        }
        return address;
    }
}
