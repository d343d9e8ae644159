package io.pixstack.ax25;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pixstack.api.BottomLayer;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.driver.DatagramDevice;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * AX.25 frames in UDP datagrams, as {@code ax25ipd} sends them: the bare frame and its check sequence. It takes a TNC's
 * place under an {@link AX25Protocol}, and its peers are the stations in range.
 *
 * <p>A message's feedback hears {@code DEPARTED} once the device has it.
 */
public final class AXUDPProtocol extends BottomLayer<NoAddress> {
    public static final Option<HostPort> LISTEN =
            Option.required("listen", OptionType.HOST_PORT, "The socket that sends and receives.");

    public static final Option<AXUDPNeighbors> NEIGHBORS = Option.required(
            "neighbors",
            AXUDPNeighbors.TYPE,
            "The only sockets that it talks to. With callsigns, a unicast goes to one alone.");

    public static final Option<Duration> PATH_DELAY = Option.of(
            "path-delay",
            OptionType.duration(Duration.ZERO, Duration.ofMinutes(1)),
            Duration.ofMillis(250),
            "The time one way to the farthest peer, from which the timeouts above follow. It delays nothing.");

    public static final Option<Long> PATH_RATE = Option.of(
            "path-rate",
            OptionType.BIT_RATE.where("bits a second, at least 10", rate -> rate >= 10),
            1_000_000L,
            "Bits a second on the path, from which the timeouts above follow. It limits nothing.");

    private static final int LONGEST_FRAME = 65_507 - FrameCheck.LENGTH;
    private static final int IP_AND_UDP_HEADERS = 28;
    private static final int EVERYONE = -1;

    /** What BPQ sends, with no check sequence, to hold a way open through NAT. */
    private static final byte[] KEEPALIVE = "Keepalive".getBytes(US_ASCII);

    private final List<HostPort> sockets;
    private final Map<Callsign, Integer> stations = new HashMap<>();
    /** The protocols whose unicasts only the addressee needs. Other frames reach every peer, as they would by radio. */
    private final Set<Integer> unicastPIDs =
            new HashSet<>(Set.of(AX25Header.PID_IP, AX25Header.PID_ARP, AX25Header.PID_NONE));

    private final Device device;

    private final Counter datagramsSent;
    private final Counter datagramsReceived;
    private final Counter keepalives;
    private final DropReason tooLong;
    private final DropReason unknownSender;
    private final DropReason badChecksum;

    /**
     * Makes the layer and opens its socket.
     *
     * @throws BadInputException if it has no peer
     * @throws DeviceException if the socket cannot be opened, as when its port is in use
     */
    public AXUDPProtocol(Context context, Options options) {
        super(NoAddress.TYPE, context.forLayer("axudp"), Pcapng.LINKTYPE_AX25);
        Context layer = context();
        HostPort own = options.get(LISTEN);
        // Leaving out its own socket lets every station of a network have the same list.
        sockets = options.get(NEIGHBORS).sockets().stream()
                .filter(socket -> !socket.equals(own))
                .toList();
        if (sockets.isEmpty()) {
            throw options.error(
                    NEIGHBORS, "axudp has nobody to talk to; add another station's host:port to 'neighbors'");
        }
        options.get(NEIGHBORS).stations().forEach((station, socket) -> {
            if (!socket.equals(own)) {
                stations.put(station, sockets.indexOf(socket));
            }
        });
        datagramsSent = layer.counter("datagrams-sent");
        datagramsReceived = layer.counter("datagrams-received");
        keepalives = layer.counter("keepalives-received");
        tooLong = layer.dropReason("too-long");
        unknownSender = layer.dropReason("unknown-sender");
        badChecksum = layer.dropReason("bad-checksum");

        // The path's delay keeps no other station from sending, so it counts as access time and not as keying.
        LinkTiming timing = new LinkTiming(
                options.get(PATH_RATE),
                IP_AND_UDP_HEADERS + FrameCheck.LENGTH,
                Duration.ZERO,
                options.get(PATH_DELAY),
                1);
        controls()
                .answer(Controls.MTU, () -> LONGEST_FRAME)
                .answer(Controls.TIMING, () -> timing)
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DEPARTURE)
                .handle(PIDClaim.CLAIM, this::claim);
        DeviceSpec.Datagram spec = new DeviceSpec.Datagram(own, sockets);
        // Only this lambda names the driver, so a lab never loads it or Netty's transports.
        device = openDevice(spec, (scope, thread, listener) -> DatagramDevice.open(scope, thread, listener, spec));
    }

    @Override
    protected void send(Participants<NoAddress> participants, Message frame) {
        if (frame.length() > LONGEST_FRAME) {
            tooLong.drop(frame);
        } else {
            int only = peerFor(frame);
            int last = only == EVERYONE ? sockets.size() - 1 : only;
            context().report(frame, TransmitFeedback.Outcome.DEPARTED);
            tap().sent(frame.finishChecksum());
            FrameCheck.append(frame.setFeedback(null));
            for (int peer = only == EVERYONE ? 0 : only; peer <= last; peer++) {
                datagramsSent.increment();
                device.send(peer, peer == last ? frame : frame.view());
            }
        }
    }

    @Override
    protected void receive(int peer, Message datagram) {
        if (peer == Device.UNKNOWN_PEER) {
            unknownSender.drop(datagram);
        } else if (!isEnabled()) {
            disabled().count();
        } else if (isKeepalive(datagram)) {
            keepalives.increment();
        } else if (!FrameCheck.isGood(datagram)) {
            badChecksum.drop(datagram);
        } else {
            datagramsReceived.increment();
            tap().received(datagram.truncate(datagram.length() - FrameCheck.LENGTH));
            passUp(Participants.NONE, datagram);
        }
    }

    private int peerFor(Message frame) {
        if (stations.isEmpty() || AX25Header.check(frame) != AX25Header.Form.GOOD) {
            return EVERYONE;
        }
        AX25Header header = AX25Header.read(frame);
        int next = header.nextDigipeater();
        if (next >= 0) {
            return stations.getOrDefault(header.path().get(next).station(), EVERYONE);
        }
        boolean forOne = !header.isUI() || unicastPIDs.contains(header.pid());
        return forOne ? stations.getOrDefault(header.destination(), EVERYONE) : EVERYONE;
    }

    private int claim(PIDClaim claim) {
        if (!claim.isOverheard()) {
            unicastPIDs.add(claim.pid());
        }
        return claim.pid();
    }

    private static boolean isKeepalive(Message datagram) {
        return datagram.length() >= KEEPALIVE.length
                && datagram.getU8(0) == KEEPALIVE[0]
                && Arrays.equals(datagram.getBytes(0, KEEPALIVE.length), KEEPALIVE);
    }
}
