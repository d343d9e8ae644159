package io.pixstack.tun;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.plugin.HostStack;
import io.pixstack.api.plugin.Table;
import io.pixstack.tun.internal.DeviceSettings;
import io.pixstack.tun.internal.HostControls;
import io.pixstack.tun.internal.TUNDevice;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lets the host's programs use a stack: {@code stack.add(new TUNProtocol(stack, options))}, after IP. */
public final class TUNProtocol implements Component {
    private static final int GREATEST_MTU = 0xffff;
    private static final int USUAL_MTU = 1500;

    public static final Option<String> DEVICE = Option.of(
            "device",
            OptionType.TEXT.where(
                    "a device name of up to 15 letters, digits, dots, dashes and underscores",
                    name -> name.matches("\\w[\\w.-]{0,14}")),
            "pix0",
            "The name of the device to make, which must not exist yet.");
    public static final Option<IPv4Address> ADDRESS = Option.optional(
            "address",
            OptionType.IPV4_ADDRESS,
            "Which of the node's addresses the host shares; by default the first interface's.");
    public static final Option<Integer> MTU = Option.optional(
            "mtu",
            OptionType.integer(IPv4Packets.MIN_MTU, GREATEST_MTU),
            "The device's MTU; by default that of the node's narrowest link.");
    public static final Option<Boolean> DEFAULT_ROUTE = Option.of(
            "default-route",
            OptionType.BOOLEAN,
            false,
            "Whether the host also gets the node's default route, or a /1.");
    public static final Option<List<IPv4Prefix>> EXPORT_WITHIN = Option.of(
            "export-within",
            OptionType.listOf(OptionType.IPV4_PREFIX),
            List.of(IPv4Prefix.DEFAULT),
            "The host gets only the routes that lie within these prefixes.");
    public static final Option<Integer> METRIC = Option.of(
            "metric", OptionType.integer(0, Integer.MAX_VALUE), 2000, "The metric of the routes that the host gets.");
    public static final Option<Boolean> TUNE_TCP = Option.of(
            "tune-tcp",
            OptionType.BOOLEAN,
            true,
            "Whether to fit the host's TCP timers and first window to slow links.");

    public static final Table ROUTES =
            new Table("tun-routes", "The routes offered to the host, and what became of each", "destination", "state");

    private final NetworkStack stack;
    private final Options options;
    private final InterfaceAddress shared;
    private final Component ip;
    private final Device device;
    private final RouteExport export;
    private final @Nullable TCPTracker tcp;
    private final ControlTable controls = new ControlTable();
    private final InterfaceListener links = new Links();
    private final Inbound inbound = new Inbound();
    private final Counter fromHost;
    private final Counter toHost;
    private final DropReason notIPv4;
    private final DropReason noAddress;
    private @Nullable Session session;
    private boolean closed;

    /**
     * Makes the device.
     *
     * @throws BadInputException if the stack has no IP, or not the address that is asked for
     * @throws DeviceException if the device cannot be made
     */
    public TUNProtocol(NetworkStack stack, Options options) {
        this.stack = stack;
        this.options = options;
        if (stack.find(TUNProtocol.class).isPresent()) {
            throw options.error(DEVICE, "a node has one host; remove the second 'tun'");
        }
        shared = sharedAddress(stack, options);
        ip = stack.components().stream()
                .filter(each -> each.xControl(IPv4Address.TYPE.localAddress()).isPresent())
                .findFirst()
                .orElseThrow(() -> options.error(DEVICE, "'tun' needs IP; list 'ip' before it"));
        Context context = stack.context().forLayer("tun");
        fromHost = context.counter("packets-from-host");
        toHost = context.counter("packets-to-host");
        notIPv4 = context.dropReason("not-ipv4");
        noAddress = context.dropReason("no-address");

        DeviceSettings settings = new DeviceSettings(
                options.get(DEVICE), shared, mtu(), options.get(METRIC), TunnelPeers.of(stack.devices()));
        device = context.openDevice(
                new DeviceSpec.Host(settings.name()),
                (scope, stackThread, listener) -> TUNDevice.open(scope, listener, settings),
                inbound);
        tcp = options.get(TUNE_TCP) ? new TCPTracker(context, stack.routes(), this::send) : null;
        export = new RouteExport(stack.routes(), options, device);
        controls.answer(Controls.MTU, this::mtu).answer(ROUTES.rows(), export::rows);
        stack.addListener(links);
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    /** Removes the device, and with it the host's address and routes. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            stack.removeListener(links);
            detach();
            if (tcp != null) {
                tcp.close();
            }
            export.close();
            device.close();
        }
    }

    private static InterfaceAddress sharedAddress(NetworkStack stack, Options options) {
        List<InterfaceAddress> own = addresses(stack);
        if (own.isEmpty()) {
            throw options.error(ADDRESS, "the node has no address to share with the host; give an interface one");
        }
        IPv4Address wanted = options.find(ADDRESS).orElse(own.get(0).address());
        return own.stream()
                .filter(each -> each.address().equals(wanted))
                .findFirst()
                .orElseThrow(() -> options.error(
                        ADDRESS,
                        "no interface has the address " + wanted + "; choose one of "
                                + own.stream()
                                        .map(each -> each.address().toString())
                                        .collect(Collectors.joining(", "))));
    }

    private static List<InterfaceAddress> addresses(NetworkStack stack) {
        return stack.interfaces().stream()
                .flatMap(each -> each.address().stream())
                .toList();
    }

    private int mtu() {
        int narrowest = stack.interfaces().stream()
                .filter(each -> each.address().isPresent())
                .flatMap(each -> each.link().xControl(Controls.MTU).stream())
                .min(Comparator.naturalOrder())
                .orElse(USUAL_MTU);
        return options.find(MTU).orElse(Math.max(IPv4Packets.MIN_MTU, Math.min(GREATEST_MTU, narrowest)));
    }

    private void send(Message packet) {
        if (session == null) {
            noAddress.drop(packet);
        } else {
            fromHost.increment();
            session.xPush(packet);
        }
    }

    private void detach() {
        if (session != null) {
            session.close();
            session = null;
        }
    }

    /** Keeps the device in step with the interfaces, which may come and go, and may learn their MTU only when up. */
    private final class Links implements InterfaceListener {
        @Override
        public void added(StackInterface added) {
            device.xControl(HostControls.SET_PEERS.with(TunnelPeers.of(stack.devices())));
        }

        @Override
        public void up(StackInterface changed) {
            device.xControl(HostControls.SET_MTU.with(mtu()));
            inbound.attach();
        }

        @Override
        public void addressChanged(StackInterface changed) {
            removed(changed);
        }

        @Override
        public void removed(StackInterface removed) {
            device.xControl(HostControls.SET_MTU.with(mtu()));
            if (!addresses(stack).contains(shared)) {
                detach();
            }
        }
    }

    private final class Inbound implements DeviceListener, HostStack {
        private boolean carrier;

        @Override
        public void carrierChanged(boolean up) {
            carrier = up;
            detach();
            attach();
        }

        @Override
        public void received(int peer, Message packet) {
            attach();
            if (packet.length() == 0 || packet.getU8(0) >> 4 != 4) {
                notIPv4.count();
            } else if (session == null || tcp == null) {
                send(packet);
            } else {
                tcp.fromHost(packet);
            }
        }

        @Override
        public IPv4Address address() {
            return shared.address();
        }

        @Override
        public void receive(Message packet) {
            toHost.increment();
            if (tcp != null) {
                tcp.toHost(packet);
            }
            device.send(Device.ONLY_PEER, packet);
        }

        private void attach() {
            if (session == null && carrier && !closed && addresses(stack).contains(shared)) {
                session = ip.xControl(HostStack.ATTACH.with(this)).orElseThrow();
            }
        }
    }
}
