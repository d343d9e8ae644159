package io.pixstack.tun.internal;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import io.pixstack.driver.LibC;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** A routing socket, for one thread at a time. It never blocks, since the kernel answers within the call that asks. */
final class Netlink implements AutoCloseable {

    private static final int NETLINK_ROUTE = 0;
    private static final int NLMSG_ERROR = 2;
    private static final int NLMSG_DONE = 3;
    private static final int ADDRESS_SIZE = 12;
    private static final int TYPE = 4;
    private static final int SEQUENCE = 8;
    private static final int SENDER = 12;
    private static final int LONGEST_ANSWER = 32 * 1024;
    private static final int MOST_CHANGES = 1024;

    private final int fd;
    private final int port;
    private final Memory buffer = new Memory(LONGEST_ANSWER);
    private int sequence;

    /** Opens a socket that also hears the given multicast groups. */
    Netlink(int groups) throws SystemError {
        fd = SystemError.check(
                LibC.socket(LibC.AF_NETLINK, LibC.SOCK_RAW | LibC.CLOEXEC | LibC.NONBLOCK, NETLINK_ROUTE));
        byte[] address = new byte[ADDRESS_SIZE];
        ByteBuffer fields = ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort(0, (short) LibC.AF_NETLINK)
                .putInt(8, groups);
        try {
            SystemError.check(LibC.bind(fd, address, ADDRESS_SIZE));
            SystemError.check(LibC.getsockname(fd, address, new int[] {ADDRESS_SIZE}));
        } catch (SystemError e) {
            LibC.close(fd);
            throw e;
        }
        port = fields.getInt(4);
    }

    void ask(NetlinkRequest request) throws SystemError {
        ask(request, answer -> {});
    }

    /** Sends a request, and hands over the body of each answer until the acknowledgement or the end of the dump. */
    void ask(NetlinkRequest request, Consumer<ByteBuffer> answers) throws SystemError {
        if (!LibC.writeWhole(fd, request.toBytes(++sequence))) {
            throw new SystemError(LibC.errno());
        }
        while (true) {
            ByteBuffer batch = receive();
            for (int at = 0; at < batch.limit(); at += aligned(batch.getInt(at))) {
                if (batch.getInt(at + SEQUENCE) != sequence) {
                    continue;
                }
                int type = batch.getShort(at + TYPE);
                ByteBuffer body = batch.slice(at + NetlinkRequest.HEADER, batch.getInt(at) - NetlinkRequest.HEADER)
                        .order(batch.order());
                if (type != NLMSG_ERROR && type != NLMSG_DONE) {
                    answers.accept(body);
                } else if (body.getInt(0) < 0) {
                    throw new SystemError(-body.getInt(0));
                } else {
                    return;
                }
            }
        }
    }

    /** Empties the socket, and returns whether it may have told of a change that {@code own} did not ask for. */
    boolean sawChangesNotFrom(Netlink own) {
        boolean others = false;
        for (int i = 0; i < MOST_CHANGES; i++) {
            try {
                others |= receive().getInt(SENDER) != own.port;
            } catch (SystemError e) {
                if (!e.is(LibC.ENOBUFS)) {
                    return others;
                }
                others = true;
            }
        }
        return true;
    }

    @Override
    public void close() {
        LibC.close(fd);
        buffer.close();
    }

    static int aligned(int length) {
        return (length + 3) & ~3;
    }

    private ByteBuffer receive() throws SystemError {
        int length = SystemError.check(
                LibC.read(fd, buffer, new NativeLong(LONGEST_ANSWER)).intValue());
        return ByteBuffer.wrap(buffer.getByteArray(0, length)).order(ByteOrder.nativeOrder());
    }
}
