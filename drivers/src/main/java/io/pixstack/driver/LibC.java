package io.pixstack.driver;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.pixstack.api.device.DeviceException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Linux's system calls, through JNA's direct mapping. The constants are those of x86, ARM and RISC-V. The first call
 * throws a {@link LinkageError} if JNA cannot load its native library.
 */
public final class LibC {
    /** The size of a pointer, a {@code long} and a {@code size_t}. */
    public static final int WORD = Native.POINTER_SIZE;

    public static final int EPERM = 1;
    public static final int ENOENT = 2;
    public static final int ESRCH = 3;
    public static final int EINTR = 4;
    public static final int ENXIO = 6;
    public static final int EAGAIN = 11;
    public static final int EACCES = 13;
    public static final int EBUSY = 16;
    public static final int EEXIST = 17;
    public static final int ENODEV = 19;
    public static final int ENETDOWN = 100;
    public static final int ENOBUFS = 105;

    public static final int AF_NETLINK = 16;
    public static final int SOCK_RAW = 3;
    public static final int NONBLOCK = 0x800;
    public static final int CLOEXEC = 0x80000;

    static {
        Native.register(LibC.class, Platform.C_LIBRARY_NAME);
    }

    private LibC() {}

    public static native int open(String path, int flags);

    public static native int close(int descriptor);

    public static native NativeLong read(int descriptor, Pointer buffer, NativeLong length);

    public static native int ioctl(int descriptor, NativeLong request, Pointer argument);

    public static native int socket(int domain, int type, int protocol);

    public static native int bind(int socket, byte[] address, int length);

    public static native int getsockname(int socket, byte[] address, int[] length);

    public static native int setsockopt(int socket, int level, int name, byte[] value, int length);

    public static native int getsockopt(int socket, int level, int name, int[] value, int[] length);

    public static native int recvmmsg(int socket, Pointer messages, int count, int flags, @Nullable Pointer timeout);

    public static native int sendmmsg(int socket, Pointer messages, int count, int flags);

    public static native int if_nametoindex(String name);

    public static native String strerror(int error);

    /** The count is an int because converting a NativeLong would slow every wake-up. */
    static native int poll(Pointer descriptors, int count, int timeout);

    static native int eventfd(int value, int flags);

    static native int eventfd_write(int descriptor, long value);

    private static native NativeLong write(int descriptor, byte[] buffer, NativeLong length);

    /** Writes an array with one call, and returns whether all of it was taken. */
    public static boolean writeWhole(int descriptor, byte[] packet) {
        return write(descriptor, packet, new NativeLong(packet.length)).intValue() == packet.length;
    }

    public static int errno() {
        return Native.getLastError();
    }

    /** Returns a call's result, or throws {@link DeviceException} if the call failed. */
    public static int require(int result, String action) {
        if (result < 0) {
            throw new DeviceException("cannot " + action + ": " + strerror(errno()));
        }
        return result;
    }

    /** Returns zeroed room for a C structure. */
    public static ByteBuffer struct(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }

    /** Stores a value of {@link #WORD} bytes. */
    public static void putWord(ByteBuffer struct, int offset, long value) {
        if (WORD == Long.BYTES) {
            struct.putLong(offset, value);
        } else {
            struct.putInt(offset, (int) value);
        }
    }
}
