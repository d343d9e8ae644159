package io.pixstack.tun.internal;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The system calls that the driver needs. The constants are those of Linux on x86, ARM and RISC-V. */
final class Libc {
    static final int O_RDWR = 2;
    static final int O_NONBLOCK = 0x800;
    static final int O_CLOEXEC = 0x80000;

    static final int EPERM = 1;
    static final int ENOENT = 2;
    static final int ESRCH = 3;
    static final int EINTR = 4;
    static final int EAGAIN = 11;
    static final int EACCES = 13;
    static final int EBUSY = 16;
    static final int EEXIST = 17;
    static final int ENODEV = 19;
    static final int ENOBUFS = 105;

    static {
        Native.register(Libc.class, Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static native int open(String path, int flags);

    static native int close(int fd);

    static native int ioctl(int fd, NativeLong request, byte[] argument);

    static native NativeLong read(int fd, Pointer buffer, NativeLong size);

    static native NativeLong write(int fd, byte[] buffer, NativeLong size);

    static native int poll(byte[] fds, NativeLong count, int timeoutMillis);

    static native int eventfd(int initial, int flags);

    static native int socket(int domain, int type, int protocol);

    static native int bind(int fd, byte[] address, int length);

    static native int getsockname(int fd, byte[] address, int[] length);

    static native int if_nametoindex(String name);

    static native String strerror(int errno);

    static int errno() {
        return Native.getLastError();
    }

    /** Writes all of an array as one packet, and returns whether that worked. */
    static boolean send(int fd, byte[] packet) {
        return write(fd, packet, new NativeLong(packet.length)).intValue() == packet.length;
    }

    /** Returns a call's result, or throws if it is that of a failure. */
    static int check(int result) throws SystemError {
        if (result < 0) {
            throw new SystemError(errno());
        }
        return result;
    }

    /** Returns a copy of a whole structure. */
    static byte[] bytes(ByteBuffer struct) {
        byte[] bytes = new byte[struct.capacity()];
        struct.get(0, bytes);
        return bytes;
    }

    /** Returns a zeroed C structure. */
    static ByteBuffer struct(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }
}
