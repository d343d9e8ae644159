package io.pixstack.ethernet.internal;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import io.pixstack.api.device.DeviceException;
import io.pixstack.driver.LibC;
import io.pixstack.ethernet.MACAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Sets up the sockets of packet(7). */
final class PacketSocket {
    static final int MULTICAST = 0;
    static final int UNICAST = 3;

    private static final int AF_PACKET = 17;
    private static final int SOL_SOCKET = 1;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int SO_PRIORITY = 12;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int SOL_PACKET = 263;
    private static final int PACKET_ADD_MEMBERSHIP = 1;
    private static final int PACKET_DROP_MEMBERSHIP = 2;
    private static final int PACKET_STATISTICS = 6;
    private static final int PACKET_VNET_HDR = 15;
    private static final int PACKET_IGNORE_OUTGOING = 23;
    private static final int TC_PRIO_INTERACTIVE = 6;
    private static final short ETH_P_ALL = 3;
    private static final int SOCKADDR_LL_SIZE = 20;
    private static final int PACKET_MREQ_SIZE = 16;

    private PacketSocket() {}

    /** Returns a socket that receives nothing yet. */
    static int create() {
        int socket = LibC.socket(AF_PACKET, LibC.SOCK_RAW | LibC.NONBLOCK | LibC.CLOEXEC, 0);
        if (socket < 0 && (LibC.errno() == LibC.EPERM || LibC.errno() == LibC.EACCES)) {
            throw new DeviceException("Ethernet needs the capability CAP_NET_RAW; run as root, or grant it, as with"
                    + " AmbientCapabilities=CAP_NET_RAW in a systemd unit");
        }
        return LibC.require(socket, "open a packet socket");
    }

    /** Makes a new socket receive one lane of an adapter's frames. */
    static void bind(int socket, int adapter, Lane lane, MACAddress own) {
        LibC.require(set(socket, SOL_PACKET, PACKET_VNET_HDR, 1), "turn on PACKET_VNET_HDR");
        // This only saves work, since the filter refuses them too; kernels before 4.20 lack it.
        set(socket, SOL_PACKET, PACKET_IGNORE_OUTGOING, 1);
        // Without CAP_NET_ADMIN the queues are no longer than net.core.rmem_max and wmem_max allow.
        if (set(socket, SOL_SOCKET, SO_RCVBUFFORCE, lane.queueBytes) < 0) {
            set(socket, SOL_SOCKET, SO_RCVBUF, lane.queueBytes);
        }
        if (set(socket, SOL_SOCKET, SO_SNDBUFFORCE, lane.queueBytes) < 0) {
            set(socket, SOL_SOCKET, SO_SNDBUF, lane.queueBytes);
        }
        if (lane != Lane.DATA) {
            set(socket, SOL_SOCKET, SO_PRIORITY, TC_PRIO_INTERACTIVE);
        }
        attach(socket, LaneFilter.compile(lane, own));
        byte[] address = LibC.struct(SOCKADDR_LL_SIZE)
                .putShort(0, (short) AF_PACKET)
                .putInt(4, adapter)
                .order(ByteOrder.BIG_ENDIAN)
                .putShort(2, ETH_P_ALL)
                .array();
        LibC.require(LibC.bind(socket, address, address.length), "bind a packet socket");
    }

    /** Makes the adapter let in an address, or no longer. The kernel undoes it when the socket closes. */
    static int setMember(int socket, int adapter, int kind, MACAddress address, boolean member) {
        byte[] request = LibC.struct(PACKET_MREQ_SIZE)
                .putInt(adapter)
                .putShort((short) kind)
                .putShort((short) MACAddress.TYPE.length())
                .order(ByteOrder.BIG_ENDIAN)
                .putLong(address.bits() << Short.SIZE)
                .array();
        return LibC.setsockopt(
                socket, SOL_PACKET, member ? PACKET_ADD_MEMBERSHIP : PACKET_DROP_MEMBERSHIP, request, request.length);
    }

    /** Returns how many frames found the queue full since the last call. */
    static long takeDrops(int socket) {
        int[] packetsAndDrops = new int[2];
        LibC.getsockopt(socket, SOL_PACKET, PACKET_STATISTICS, packetsAndDrops, new int[] {2 * Integer.BYTES});
        return Integer.toUnsignedLong(packetsAndDrops[1]);
    }

    private static void attach(int socket, byte[] filter) {
        try (Memory instructions = new Memory(filter.length)) {
            instructions.write(0, filter, 0, filter.length);
            byte[] bytes = new byte[2 * LibC.WORD];
            ByteBuffer program = ByteBuffer.wrap(bytes)
                    .order(ByteOrder.nativeOrder())
                    .putShort(0, (short) (filter.length / LaneFilter.INSTRUCTION_SIZE));
            LibC.putWord(program, LibC.WORD, Pointer.nativeValue(instructions));
            LibC.require(
                    LibC.setsockopt(socket, SOL_SOCKET, SO_ATTACH_FILTER, bytes, bytes.length),
                    "filter a packet socket");
        }
    }

    private static int set(int socket, int level, int name, int value) {
        return LibC.setsockopt(
                socket, level, name, LibC.struct(Integer.BYTES).putInt(value).array(), Integer.BYTES);
    }
}
