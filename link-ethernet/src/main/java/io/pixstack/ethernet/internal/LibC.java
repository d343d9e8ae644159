package io.pixstack.ethernet.internal;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.pixstack.api.device.DeviceException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Linux's system calls, through JNA's direct mapping. The constants are those of x86, ARM and RISC-V. */
final class LibC {
    /** The size of a pointer, a {@code long} and a {@code size_t}. */
    static final int WORD = Native.POINTER_SIZE;

    static final int EPERM = 1;
    static final int EINTR = 4;
    static final int ENXIO = 6;
    static final int EAGAIN = 11;
    static final int EACCES = 13;
    static final int ENODEV = 19;
    static final int ENETDOWN = 100;
    static final int ENOBUFS = 105;

    static final int AF_UNIX = 1;
    static final int AF_NETLINK = 16;
    static final int AF_PACKET = 17;
    static final int SOCK_DGRAM = 2;
    static final int SOCK_RAW = 3;
    static final int NONBLOCK = 0x800;
    static final int CLOEXEC = 0x80000;

    static {
        Native.register(LibC.class, Platform.C_LIBRARY_NAME);
    }

    private LibC() {}

    static native int socket(int domain, int type, int protocol);

    static native int bind(int socket, byte[] address, int length);

    static native int setsockopt(int socket, int level, int name, byte[] value, int length);

    static native int getsockopt(int socket, int level, int name, int[] value, int[] length);

    static native int ioctl(int descriptor, NativeLong request, Pointer argument);

    static native int recvmmsg(int socket, Pointer messages, int count, int flags, @Nullable Pointer timeout);

    static native int sendmmsg(int socket, Pointer messages, int count, int flags);

    static native NativeLong read(int descriptor, byte[] buffer, NativeLong length);

    static native int poll(Pointer descriptors, int count, int timeout);

    static native int eventfd(int value, int flags);

    static native int eventfd_write(int descriptor, long value);

    static native int close(int descriptor);

    static native String strerror(int error);

    static int errno() {
        return Native.getLastError();
    }

    /** Returns a call's result, or throws {@link DeviceException} if that tells of a failure. */
    static int require(int result, String action) {
        if (result < 0) {
            throw new DeviceException("cannot " + action + ": " + strerror(errno()));
        }
        return result;
    }

    /** Returns zeroed room for a C structure. */
    static ByteBuffer struct(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }

    static void putWord(ByteBuffer struct, int offset, long value) {
        if (WORD == Long.BYTES) {
            struct.putLong(offset, value);
        } else {
            struct.putInt(offset, (int) value);
        }
    }
}
