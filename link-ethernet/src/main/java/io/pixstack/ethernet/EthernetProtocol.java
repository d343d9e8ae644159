package io.pixstack.ethernet;

import io.pixstack.api.BottomLayer;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import io.pixstack.api.file.Pcapng;
import io.pixstack.ethernet.internal.DeviceControls;
import io.pixstack.ethernet.internal.DriverChooser;
import io.pixstack.ethernet.internal.EthernetHeader;
import java.time.Duration;
import java.util.Optional;

/**
 * A station on an Ethernet. Its protocol numbers are EtherTypes. A short message arrives with the padding that its
 * sender added, so a protocol above must know its own length.
 *
 * <p>A message's feedback hears {@code DEPARTED} once the device has it, unless the device reports for itself.
 */
public final class EthernetProtocol extends BottomLayer<MACAddress> {
    public static final Option<String> DEVICE = Option.required(
            "device",
            OptionType.TEXT.where("the name of a network device, such as eth0", name -> !name.isBlank()),
            "The host's network device.");

    public static final Option<MACAddress> MAC = Option.optional(
            "mac",
            OptionType.scalar("a MAC address", MACAddress::parse)
                    .where("the MAC address of one station, such as 02:00:00:00:00:01", MACAddress::isUnicast)
                    .counted(MACAddress::plus),
            "The node's address on the Ethernet. If left out, one is chosen at the first start and kept.");

    public static final Option<EthernetDriver> DRIVER = Option.optional(
            "driver",
            OptionType.oneOf(EthernetDriver.class),
            "How the device is reached. If left out, af-packet on Linux and pcap elsewhere.");

    public static final Option<Integer> MTU = Option.optional(
            "mtu",
            OptionType.integer(68, 65_535),
            "The longest packet that it sends, at most the device's MTU. If left out, the device's; in a lab, 1500.");

    public static final Option<Long> PATH_RATE = Option.optional(
            "path-rate",
            OptionType.BIT_RATE.where("bits a second, at least 10", rate -> rate >= 10),
            "Bits a second on the path, from which the timeouts above follow. It limits nothing. If left out, 1G.");

    private static final int ARP_HARDWARE_TYPE = 1;
    private static final String STORED_ADDRESS = "mac";

    /** The preamble, the frame check sequence and the gap between frames. */
    private static final int FRAMING = 24;

    private final MACAddress own;
    private final Optional<Integer> wantedMTU;
    private final Device device;
    private final boolean deviceReports;
    private final boolean overhears;
    private final MulticastGroups groups;
    private final ParticipantsCache recent = new ParticipantsCache();
    private int mtu;
    private boolean offloads;
    private boolean warnedOfTwin;
    private boolean warnedOfMTU;

    private final Counter framesSent;
    private final Counter bytesSent;
    private final Counter framesReceived;
    private final Counter bytesReceived;
    private final DropReason noCarrier;
    private final DropReason tooLong;
    private final DropReason truncated;
    private final DropReason badSource;
    private final DropReason ownSource;
    private final DropReason otherStation;
    private final DropReason noReceiver;

    /**
     * Makes the layer and opens its device.
     *
     * @throws DeviceException if there is no such device, no permission to use it, or no library for the driver
     */
    public EthernetProtocol(Context context, Options options) {
        super(MACAddress.TYPE, context.forLayer("ethernet"), Pcapng.LINKTYPE_ETHERNET);
        Context layer = context();
        MACAddress wanted = options.find(MAC).orElseGet(() -> lastingAddress(layer));
        wantedMTU = options.find(MTU);
        framesSent = layer.counter("frames-sent");
        bytesSent = layer.counter("bytes-sent");
        framesReceived = layer.counter("frames-received");
        bytesReceived = layer.counter("bytes-received");
        noCarrier = layer.dropReason("no-carrier");
        tooLong = layer.dropReason("too-long");
        truncated = layer.dropReason("truncated");
        badSource = layer.dropReason("bad-source");
        ownSource = layer.dropReason("own-source");
        otherStation = layer.dropReason("other-station");
        noReceiver = layer.dropReason("no-receiver");

        String name = options.get(DEVICE);
        // Only this lambda names the drivers, so a lab loads neither JNA nor pcap4j.
        Driver driver = (scope, thread, listener) ->
                DriverChooser.open(scope, thread, listener, name, wanted, options.has(MAC), options.find(DRIVER));
        device = openDevice(new DeviceSpec.Ethernet(name, wanted.bits()), driver);
        own = device.xControl(DeviceControls.ADDRESS).orElse(wanted);
        groups = new MulticastGroups(addresses -> device.xControl(DeviceControls.SET_GROUPS.with(addresses)));
        readDevice();

        LinkTiming wire = options.find(PATH_RATE)
                .map(rate -> new LinkTiming(rate, 0, Duration.ZERO, Duration.ZERO, 1))
                .orElse(LinkTiming.FAST_WIRE);
        LinkTiming timing = device.xControl(Controls.TIMING)
                .orElse(wire.withHeader(FRAMING))
                .withHeader(EthernetHeader.LENGTH);
        Optional<TransmitFeedback.Level> feedback = device.xControl(Controls.FEEDBACK);
        deviceReports = feedback.isPresent();
        overhears = device.xControl(Controls.OVERHEARS).orElse(false);
        controls()
                .answer(Controls.MTU, () -> mtu)
                .answer(Controls.TIMING, () -> timing)
                .answer(Controls.OFFLOADS, () -> offloads)
                .answer(Controls.FEEDBACK, () -> feedback.orElse(TransmitFeedback.Level.DEPARTURE))
                .answer(Controls.OVERHEARS, () -> overhears)
                .answer(Controls.ARP_HARDWARE_TYPE, () -> ARP_HARDWARE_TYPE)
                .answer(Controls.ARP_ANNOUNCEMENTS, () -> true)
                .answer(MACAddress.TYPE.localAddress(), () -> own)
                .answer(MACAddress.TYPE.broadcastAddress(), () -> MACAddress.BROADCAST)
                .answer(MAC.get(), () -> own)
                .answer(MTU.get(), () -> mtu)
                .handle(MACAddress.TYPE.groupAddress(), MACAddress::ofGroup)
                .handle(Controls.JOIN_GROUP, groups::join)
                .handle(Controls.LEAVE_GROUP, groups::leave)
                .handleSome(Controls.PROTOCOL_NUMBER, type -> Optional.of(type).filter(EthernetHeader::isEtherType));
    }

    @Override
    protected void send(Participants<MACAddress> participants, Message packet) {
        if (!hasCarrier()) {
            noCarrier.drop(packet);
        } else if (packet.length() > mtu && !(offloads && packet.segmentSize() > 0)) {
            tooLong.drop(packet);
        } else {
            if (!deviceReports) {
                context().report(packet, TransmitFeedback.Outcome.DEPARTED);
                packet.setFeedback(null);
            }
            if (!offloads || packet.length() < EthernetHeader.MIN_PAYLOAD) {
                packet.finishChecksum();
            }
            EthernetHeader.push(packet, participants.remote().bits(), own.bits(), participants.number());
            framesSent.increment();
            bytesSent.add(packet.length());
            tap().sent(packet);
            device.send(Device.ONLY_PEER, packet);
        }
    }

    @Override
    protected void receive(int peer, Message frame) {
        if (!isEnabled()) {
            disabled().drop(frame);
        } else if (frame.length() < EthernetHeader.LENGTH) {
            truncated.drop(frame);
        } else {
            demultiplex(frame);
        }
    }

    @Override
    protected void onCarrier(boolean up) {
        readDevice();
    }

    private static MACAddress lastingAddress(Context context) {
        return MACAddress.local(context.load(STORED_ADDRESS).orElseGet(() -> {
            long chosen = MACAddress.local(context.secureRandom().nextLong()).bits();
            context.store(STORED_ADDRESS, chosen);
            return chosen;
        }));
    }

    private void readDevice() {
        Optional<Integer> most = device.xControl(Controls.MTU);
        int wanted = wantedMTU.or(() -> most).orElse(EthernetHeader.USUAL_MTU);
        mtu = Math.min(wanted, most.orElse(wanted));
        offloads = device.xControl(Controls.OFFLOADS).orElse(false);
        if (mtu < wanted && !warnedOfMTU) {
            warnedOfMTU = true;
            context().warn("the device's MTU is {}, so that is used and not {}; raise it, or lower 'mtu'", mtu, wanted);
        }
    }

    /** Overheard frames are between too many pairs of stations for the cache of participants to pay. */
    private void overhear(MACAddress to, Message frame) {
        MACAddress from = new MACAddress(EthernetHeader.source(frame));
        if (from.isUnicast() && !from.equals(own)) {
            Participants<MACAddress> ends = new Participants<>(to, from, EthernetHeader.type(frame));
            receivers().overheard(ends, frame.pop(EthernetHeader.LENGTH));
        }
    }

    private void demultiplex(Message frame) {
        tap().received(frame);
        long destination = EthernetHeader.destination(frame);
        if (overhears && destination != own.bits() && new MACAddress(destination).isUnicast()) {
            otherStation.count();
            overhear(new MACAddress(destination), frame);
            return;
        }
        Participants<MACAddress> ends = recent.of(frame);
        MACAddress to = ends.local();
        if (!to.equals(own) && !to.equals(MACAddress.BROADCAST) && !groups.contains(to)) {
            otherStation.count();
        } else if (!ends.remote().isUnicast()) {
            badSource.drop(frame);
        } else if (ends.remote().equals(own)) {
            ownSource.drop(frame);
            warnOfTwin();
        } else {
            framesReceived.increment();
            bytesReceived.add(frame.length());
            frame.pop(EthernetHeader.LENGTH);
            if (EthernetHeader.isEtherType(ends.number())) {
                passUp(ends, frame);
            } else {
                noReceiver.drop(frame);
            }
        }
    }

    private void warnOfTwin() {
        if (!warnedOfTwin) {
            warnedOfTwin = true;
            context()
                    .warn(
                            "a frame came from this node's own address {}; if the network has no loop, another station has"
                                    + " that address, so give one of them another 'mac'",
                            own.toString());
        }
    }
}
