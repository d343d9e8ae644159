package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Participants;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.connected.AX25Link.Packet;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.connected.LinkParameters.Reject;
import java.util.List;

/** The receiving half of a link: it passes data on, and owes the peer its responses (sections 6.4.2 and 6.4.10). */
final class LinkReceiver {
    final ReceiveWindow window;
    private final LinkSettings settings;
    private final LinkPath path;
    private final LinkStream stream;
    private final int modulus;
    private final Reassembler reassembler = new Reassembler(this::deliver);
    private boolean ackDue;
    private boolean finalDue;

    /** Whether the poll came in an I frame, so that this end's own I frames acknowledge it and may go first. */
    private boolean finalMayWait;

    private boolean toldBusy;

    LinkReceiver(LinkSettings settings, LinkPath path, LinkStream stream, int modulus) {
        this.settings = settings;
        this.path = path;
        this.stream = stream;
        this.modulus = modulus;
        window = new ReceiveWindow(modulus);
    }

    /** Takes an I frame, and returns false if it breaks a series of segments. */
    boolean take(LinkFrame frame, Reject reject) {
        // Across a mesh the sender polls when it wants an answer, and each one costs every hop a turn.
        ackDue = !path.crossesMesh();
        if (stream.incoming.isFull()) {
            window.discard();
            settings.busy.drop(frame.info());
            return true;
        }
        switch (window.accept(frame, reject)) {
            case TAKEN -> stream.receiving(frame.info());
            case DUPLICATE -> {
                stream.receiving(frame.info());
                settings.duplicate.count();
            }
            case OUT_OF_SEQUENCE -> settings.outOfSequence.drop(frame.info());
        }
        for (LinkFrame next = window.next(); next != null; next = window.next()) {
            if (!reassembler.accept(next.pid(), next.info())) {
                return false;
            }
        }
        return true;
    }

    /** Turns down an I frame, because the link takes no data now. */
    void refuse(LinkFrame frame) {
        window.discard();
        settings.unexpected.drop(frame.info());
    }

    void polled(LinkFrame poll) {
        finalMayWait = !finalDue && poll.kind() == FrameKind.I;
        finalDue = true;
    }

    boolean owesFinal() {
        return finalDue;
    }

    boolean owesAnswer() {
        return ackDue || finalDue;
    }

    boolean isBusy() {
        return stream.incoming.isBusy();
    }

    /** Returns whether the peer was told to wait, and need not any more. */
    boolean isReadyAgain() {
        return toldBusy && !isBusy();
    }

    boolean isMissingData() {
        return reassembler.isInsidePacket() || window.isMissingData();
    }

    /**
     * Sends the response that must start this end's turn, if there is one.
     *
     * @param takesData whether to ask for frames that are missing
     */
    void answerBeforeData(Reject reject, boolean takesData) {
        boolean hasNews = isBusy() ? !toldBusy || ackDue : takesData && window.hasNewGap();
        if (finalDue ? !finalMayWait : hasNews) {
            report(reject);
        }
    }

    /** Sends the response that ends this end's turn, unless its I frames have said it all. */
    void answerAfterData(Reject reject, boolean sentData) {
        if (finalDue || (ackDue && !sentData)) {
            report(reject);
        }
        ackDue = false;
        toldBusy = isBusy();
    }

    private void report(Reject reject) {
        List<LinkFrame> frames = isBusy()
                ? List.of(LinkFrame.supervisory(FrameKind.RNR, false, finalDue, window.nr()))
                : window.report(reject, finalDue);
        frames.forEach(frame -> path.send(frame, modulus));
        finalDue = false;
        ackDue = false;
    }

    private void deliver(Packet packet) {
        Station station = settings.station;
        boolean isIP = AX25Header.isIPOrARP(packet.pid());
        if (isIP && stream.local().equals(station.callsign()) && station.hasReceiver(packet.pid())) {
            station.deliver(new Participants<>(stream.local(), stream.remote(), packet.pid()), packet.data());
        } else if (packet.data().length() > 0) {
            stream.arrived(packet);
        }
    }
}
