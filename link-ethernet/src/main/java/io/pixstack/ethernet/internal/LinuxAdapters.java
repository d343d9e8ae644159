package io.pixstack.ethernet.internal;

import com.sun.jna.Memory;
import com.sun.jna.NativeLong;
import io.pixstack.api.Message;
import io.pixstack.driver.DescriptorWatcher;
import io.pixstack.driver.LibC;
import io.pixstack.ethernet.MACAddress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks Linux about its devices as netdevice(7) describes, and hears of changes through rtnetlink(7). */
final class LinuxAdapters implements Adapters {
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int SIOCGIFFLAGS = 0x8913;
    private static final int SIOCGIFMTU = 0x8921;
    private static final int SIOCGIFHWADDR = 0x8927;
    private static final int SIOCGIFINDEX = 0x8933;
    private static final int SIOCETHTOOL = 0x8946;
    private static final int ETHTOOL_GDRVINFO = 0x03;
    private static final int DRVINFO_SIZE = 196;
    private static final int ETHTOOL_GLINK = 0x0a;
    private static final int ETHTOOL_GGRO = 0x2b;
    private static final int IFF_UP = 0x1;
    private static final int IFF_RUNNING = 0x40;
    private static final int ARPHRD_ETHER = 1;
    private static final int RTMGRP_LINK = 1;
    private static final int SOCKADDR_NL_SIZE = 12;
    private static final int IFREQ_SIZE = 40;

    /** The room for the name in a request, and so the offset of the answer. */
    private static final int IFNAMSIZ = 16;

    private static final int CHANGES_AT_ONCE = 64;

    private final Memory request = new Memory(IFREQ_SIZE);
    private final Memory ethtoolValue = new Memory(DRVINFO_SIZE);
    private final int socket = LibC.require(LibC.socket(AF_UNIX, SOCK_DGRAM | LibC.CLOEXEC, 0), "open a socket");
    private @Nullable DescriptorWatcher watcher;

    @Override
    public Optional<Adapter> find(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        // Linux would cut the name at any of these, and answer for another device.
        if (bytes.length >= IFNAMSIZ || name.contains(":") || name.contains("\0")) {
            return Optional.empty();
        }
        request.clear();
        request.write(0, bytes, 0, bytes.length);
        int index = ask(SIOCGIFINDEX) ? request.getInt(IFNAMSIZ) : -1;
        boolean ethernet = ask(SIOCGIFHWADDR) && request.getShort(IFNAMSIZ) == ARPHRD_ETHER;
        MACAddress address = MACAddress.TYPE.read(
                Message.of(request.getByteArray(IFNAMSIZ + Short.BYTES, MACAddress.TYPE.length())), 0);
        boolean isMacvlan = askEthtool(ETHTOOL_GDRVINFO, false)
                && ethtoolValue.getString(Integer.BYTES).equals("macvlan");
        boolean link = askEthtool(ETHTOOL_GLINK, true);
        boolean merges = askEthtool(ETHTOOL_GGRO, false);
        int flags = ask(SIOCGIFFLAGS) ? request.getShort(IFNAMSIZ) : 0;
        if (index < 0 || !ask(SIOCGIFMTU)) {
            return Optional.empty();
        }
        return Optional.of(new Adapter(
                index,
                ethernet,
                (flags & IFF_UP) != 0,
                link && (flags & IFF_RUNNING) != 0,
                request.getInt(IFNAMSIZ),
                merges,
                isMacvlan ? address : null));
    }

    /** Java's own list leaves out the devices that have no address. */
    @Override
    public List<String> names() {
        try {
            return Files.readAllLines(Path.of("/proc/self/net/dev")).stream()
                    .filter(line -> line.contains(":"))
                    .map(line -> line.substring(0, line.indexOf(':')).strip())
                    .filter(name -> find(name).filter(Adapter::ethernet).isPresent())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            return List.of("those that 'ip link' lists");
        }
    }

    @Override
    public void requirePermission() {
        LibC.close(PacketSocket.create());
    }

    /** Where netlink is forbidden, polling finds every change a little later. */
    @Override
    public void watch(DriverSetup setup, Runnable changed) {
        int changes = LibC.socket(LibC.AF_NETLINK, LibC.SOCK_RAW | LibC.NONBLOCK | LibC.CLOEXEC, 0);
        if (changes < 0) {
            return;
        }
        byte[] address = LibC.struct(SOCKADDR_NL_SIZE)
                .putShort(0, (short) LibC.AF_NETLINK)
                .putInt(8, RTMGRP_LINK)
                .array();
        if (LibC.bind(changes, address, address.length) < 0) {
            LibC.close(changes);
            return;
        }
        watcher = DescriptorWatcher.start(
                "pixstack-" + setup.name() + "-news",
                new int[] {changes},
                unused -> setup.execute(() -> {
                    if (watcher != null) {
                        discard(changes);
                        watcher.resume();
                        changed.run();
                    }
                }));
    }

    @Override
    public void close() {
        if (watcher != null) {
            watcher.stop();
            watcher = null;
        }
        LibC.close(socket);
    }

    /** The messages only prompt a new query of the device, so their contents are not read. */
    private void discard(int changes) {

        int left = CHANGES_AT_ONCE;
        while (left > 0 && LibC.read(changes, request, new NativeLong(1)).longValue() >= 0) {
            left--;
        }
    }

    private boolean ask(int question) {
        return LibC.ioctl(socket, new NativeLong(question), request) == 0;
    }

    private boolean askEthtool(int question, boolean ifUnknown) {
        ethtoolValue.setInt(0, question);
        request.setPointer(IFNAMSIZ, ethtoolValue);
        return ask(SIOCETHTOOL) ? ethtoolValue.getInt(Integer.BYTES) != 0 : ifUnknown;
    }
}
