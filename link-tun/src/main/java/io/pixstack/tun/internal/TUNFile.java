package io.pixstack.tun.internal;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import io.pixstack.api.device.DeviceException;
import io.pixstack.driver.LibC;
import java.nio.charset.StandardCharsets;

/**
 * An open TUN device, which lasts exactly as long as its descriptor. So the kernel removes it, with its address and
 * routes, however the process ends.
 */
record TUNFile(int fd, int index) {
    private static final String CLONE_DEVICE = "/dev/net/tun";
    private static final int O_RDWR = 2;
    private static final long TUNSETIFF = 0x400454caL;
    private static final int IFF_TUN = 0x1;
    private static final int IFF_NO_PI = 0x1000;
    private static final int IFF_TUN_EXCL = 0x8000;
    private static final int IFREQ_SIZE = 40;
    private static final int IFREQ_FLAGS = 16;

    /** Makes and configures a device, or throws {@link DeviceException}. */
    static TUNFile create(DeviceSettings settings) {
        String name = settings.name();
        int fd = LibC.open(CLONE_DEVICE, O_RDWR | LibC.NONBLOCK | LibC.CLOEXEC);
        if (fd < 0) {
            throw cannotOpen(name, new SystemError(LibC.errno()));
        }
        try (Netlink netlink = new Netlink(0);
                Memory request = new Memory(IFREQ_SIZE)) {
            request.clear();
            request.setString(0, name, StandardCharsets.US_ASCII.name());
            request.setShort(IFREQ_FLAGS, (short) (IFF_TUN | IFF_NO_PI | IFF_TUN_EXCL));
            SystemError.check(LibC.ioctl(fd, new NativeLong(TUNSETIFF), request));
            int index = LibC.if_nametoindex(name);
            if (index == 0) {
                throw new SystemError(LibC.errno());
            }
            new KernelLink(netlink, settings, index).configure(settings.mtu());
            return new TUNFile(fd, index);
        } catch (SystemError e) {
            LibC.close(fd);
            throw cannotMake(name, e);
        }
    }

    static DeviceException cannotMake(String name, SystemError error) {
        if (error.is(LibC.EPERM) || error.is(LibC.EACCES)) {
            return failure(
                    name,
                    "permission denied; run as root, or grant CAP_NET_ADMIN (in systemd, AmbientCapabilities=CAP_NET_ADMIN)");
        }
        if (error.is(LibC.EBUSY)) {
            return failure(
                    name,
                    "the host has a device of that name; stop the node that made it, or choose another name with 'device'");
        }
        return failure(name, error.meaning() + "; see the kernel's log, or choose another name with 'device'");
    }

    static DeviceException failure(String name, String problemAndCure) {
        return new DeviceException("cannot make the TUN device " + name + ": " + problemAndCure);
    }

    private static DeviceException cannotOpen(String name, SystemError error) {
        if (error.is(LibC.EPERM) || error.is(LibC.EACCES)) {
            return failure(
                    name,
                    "no permission for " + CLONE_DEVICE
                            + "; run as root, or give this user access to it and CAP_NET_ADMIN");
        }
        String problem = error.is(LibC.ENOENT) ? " does not exist" : " does not open (" + error.meaning() + ")";
        return failure(
                name,
                CLONE_DEVICE + problem + "; run 'modprobe tun', or start the container with --device " + CLONE_DEVICE);
    }
}
