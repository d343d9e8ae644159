package io.pixstack.ax25;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.connected.ConnectedOptions;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.connected.ChannelUsers;
import io.pixstack.ax25.internal.connected.ConnectCommand;
import io.pixstack.ax25.internal.connected.LinkMultiplexer;
import io.pixstack.ax25.internal.connected.PlainChannel;
import io.pixstack.ax25.internal.connected.Station;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Joins an AX.25 layer to all that it offers beside UI frames: connected mode, and the channel's other users. */
final class LinkServices {
    private final AX25Protocol ax25;
    private final List<Callsign> via;
    private final PlainChannel channel;
    private final ChannelUsers users;
    private final @Nullable LinkMultiplexer links;
    private @Nullable AX25DSRModule dsr;
    private boolean enabled = true;

    private final Counter received;
    private final DropReason badSource;
    private final DropReason ownSource;
    private final DropReason notUI;
    private final DropReason otherStation;
    private final DropReason notYetRepeated;

    LinkServices(AX25Protocol ax25, Options options, ControlTable controls) {
        this.ax25 = ax25;
        Context context = ax25.context();
        via = options.get(AX25Protocol.VIA);
        channel = new PlainChannel(context, new LocalStation());
        users = new ChannelUsers(channel);
        links = options.get(ConnectedOptions.FEATURE)
                .map(connected -> new LinkMultiplexer(channel, users, connected))
                .orElse(null);
        if (links != null) {
            links.expose(controls);
        }
        controls.answer(SharedChannel.OF_INTERFACE, () -> users);
        ConnectCommand.addTo(controls, context);
        received = context.counter("frames-received");
        badSource = context.dropReason("bad-source");
        ownSource = context.dropReason("own-source");
        notUI = context.dropReason("not-ui");
        otherStation = context.dropReason("other-station");
        notYetRepeated = context.dropReason("not-yet-repeated");
    }

    void setMesh(AX25DSRModule module) {
        dsr = module;
        if (links != null) {
            module.carry(links);
        }
    }

    /** Is told before the layer changes, so that the peers can still be told that their links have ended. */
    void setEnabled(boolean wanted) {
        boolean goesDown = enabled && !wanted;
        enabled = wanted;
        if (goesDown) {
            if (links != null) {
                links.endAll();
            }
            users.endDepartedLinks();
        }
    }

    /** Learns of any frame that the layer sends. */
    void sent(Message frame) {
        channel.sent(frame.length());
        users.show(frame, true);
    }

    /** Learns of a UI frame that the layer sends or hears. Beacons and other broadcasts come too seldom to wait for. */
    void sawUI(AX25Header header, int length) {
        Callsign own = ax25.callsign();
        if (header.pid() != AX25Header.PID_NONE && header.destination().isUnicast()) {
            // On a mesh station the reliable hop already holds plain frames back in a crowd.
            boolean isRival = dsr == null
                    && !header.source().equals(own)
                    && !header.destination().equals(own);
            channel.sawDatagram(header, length, isRival);
        }
    }

    /** Learns of any well-formed frame that the layer hears. */
    void heard(AX25Header header, Message frame) {
        // T1 has already allowed for a digipeater's repeat of a link's own frames.
        if (!isOurs(header)) {
            channel.heard(frame.length());
        }
        if (header.isUI()) {
            sawUI(header, frame.length());
        }
        users.show(frame, false);
    }

    /** Takes a frame that is not UI. */
    void receive(AX25Header header, Message frame) {
        if (isOurs(header)) {
            ownSource.count();
            return;
        }
        channel.heardLink(header);
        if (dsr != null && header.source().isUnicast() && header.transmitter().isUnicast()) {
            dsr.heardConnected(header);
        }
        if (users.answersFor(header)) {
            otherStation.count();
        } else if (links == null || !links.isForUs(header)) {
            (links == null && header.destination().normalized().equals(ax25.callsign()) ? notUI : otherStation).count();
        } else if (header.nextDigipeater() >= 0) {
            notYetRepeated.count();
        } else if (!header.source().isUnicast()) {
            badSource.count();
        } else {
            received.increment();
            links.receive(header, frame);
        }
    }

    /** Is shown a UI frame, which the layer then deals with as usual. Its poll bit asks about the link (section 4.3.3.6). */
    void inspectUI(AX25Header header, Message frame) {
        boolean isIP = AX25Header.isIPOrARP(header.pid());
        if (links == null || header.nextDigipeater() >= 0 || !header.source().isUnicast()) {
            return;
        }
        if (isIP) {
            links.heardIP(header.source());
        }
        if (header.hasPollFinal() && links.isForUs(header) && !users.answersFor(header)) {
            links.receive(header, frame.view());
        }
    }

    void close() {
        if (links != null) {
            links.close();
        }
        channel.close();
    }

    /** Returns whether a frame is this station's own, as a digipeater repeats it or a radio echoes it. */
    private boolean isOurs(AX25Header header) {
        return !header.isUI() && links != null && links.isOurs(header) && !links.isForUs(header);
    }

    /**
     * The reliable hop may send a copy out of turn, to make a transfer pause. Two of a UA would reset the peer, and two of
     * a program's frame would both be delivered, so an empty frame does that job.
     */
    private void transmitInTurn(Message frame) {
        ax25.transmitWhole(
                frame.access() == ChannelAccess.ANSWER
                        ? AX25Frame.ui(
                                        Callsign.QST,
                                        ax25.callsign(),
                                        List.of(),
                                        AX25Header.PID_NONE,
                                        Message.allocate(0))
                                .setAccess(ChannelAccess.ANSWER)
                        : frame);
    }

    private final class LocalStation implements Station {
        @Override
        public Callsign callsign() {
            return ax25.callsign();
        }

        @Override
        public boolean isEnabled() {
            return enabled;
        }

        @Override
        public List<Callsign> via() {
            return via;
        }

        @Override
        public int mtu() {
            return ax25.informationLength();
        }

        @Override
        public Controllable below() {
            return ax25.below();
        }

        @Override
        public void transmit(Message frame) {
            if (dsr == null || !enabled) {
                ax25.transmitWhole(frame);
            } else {
                dsr.sendWhenClear(frame, LinkServices.this::transmitInTurn);
            }
        }

        @Override
        public boolean hasReceiver(int pid) {
            return ax25.hasReceiver(pid);
        }

        @Override
        public void deliver(Participants<Callsign> participants, Message packet) {
            ax25.passUp(participants, packet);
        }

        @Override
        public Callsign normalize(Callsign callsign) {
            return callsign.normalized();
        }
    }
}
