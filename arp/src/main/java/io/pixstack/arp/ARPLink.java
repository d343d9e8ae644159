package io.pixstack.arp;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Control;
import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import io.pixstack.arp.internal.ARPPacket;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One protocol's attachment to one link: the link's numbers and addresses, and the ARP packets made from them. */
final class ARPLink<P extends Address, L extends Address> {
    /**
     * The fields of a received packet.
     *
     * @param forAll whether the target's link address is the broadcast address
     */
    record Received<P extends Address, L extends Address>(
            int protocolType, int operation, P sender, L senderLink, P target, boolean forAll) {}

    private final Protocol<L> link;
    private final AddressType<L> linkType;
    private final AddressType<P> protocolType;
    private final P unspecified;
    private final L ownLink;
    private final L broadcast;
    private final byte[] broadcastBytes;
    private final int hardwareType;
    private final int etherType;
    private final int protocolNumber;
    private final int arpNumber;
    private P own;

    ARPLink(Protocol<L> link, int etherType, AddressType<P> protocolType, P own) {
        this.link = link;
        this.linkType = link.addressType();
        this.protocolType = protocolType;
        this.own = own;
        unspecified = protocolType.read(Message.allocate(protocolType.length()), 0);
        this.etherType = etherType;
        hardwareType = require(link, Controls.ARP_HARDWARE_TYPE, "a hardware type");
        ownLink = require(link, linkType.localAddress(), "an address of its own");
        broadcast = require(link, linkType.broadcastAddress(), "a broadcast address");
        Message written = Message.allocate(linkType.length());
        linkType.write(broadcast, written, 0);
        broadcastBytes = written.toBytes();
        arpNumber = require(link, Controls.PROTOCOL_NUMBER.with(ARPPacket.ETHER_TYPE), "a protocol number for ARP");
        protocolNumber = require(
                link,
                Controls.PROTOCOL_NUMBER.with(etherType),
                String.format(Locale.ROOT, "a number for %s (EtherType 0x%04X)", protocolType, etherType));
    }

    P own() {
        return own;
    }

    void setOwn(P address) {
        own = address;
    }

    /** Returns whether two stations with one address may never hear of each other, since neither announces it. */
    boolean hidesClashes() {
        return !link.xControl(Controls.ARP_ANNOUNCEMENTS).orElse(false)
                && !link.xControl(Controls.RELATIVE_ADDRESSES).orElse(false);
    }

    /** Returns whether a packet is the reply to a probe from this station. */
    boolean answersOurProbe(Message packet) {
        return ARPPacket.operation(packet) == ARPPacket.REPLY
                && protocolType
                        .read(packet, ARPPacket.targetProtocolOffset(packet))
                        .equals(unspecified)
                && linkType.read(packet, ARPPacket.targetHardwareOffset(packet)).equals(ownLink);
    }

    L ownLink() {
        return ownLink;
    }

    L broadcast() {
        return broadcast;
    }

    /** RFC 1812, 3.3.2: a mapping to a broadcast or multicast address must not be believed. */
    boolean isOtherStation(L station) {
        return station.isUnicast() && !station.equals(broadcast) && !station.equals(ownLink);
    }

    ARPTimes times() {
        return ARPTimes.of(
                LinkTiming.of(link), ChannelLoad.of(link), ARPPacket.length(linkType.length(), protocolType.length()));
    }

    void listen(Receiver<L> receiver) {
        link.xOpenEnable(arpNumber, receiver);
    }

    void stopListening(Receiver<L> receiver) {
        link.xOpenDisable(arpNumber, receiver);
    }

    /** Opens a session for the resolved protocol's own messages. */
    Session open(L neighbor) {
        return link.xOpen(new Participants<>(ownLink, neighbor, protocolNumber));
    }

    /** On AX.25 most stations name the protocol by its PID, and some by its EtherType. */
    boolean isForThisProtocol(Message packet) {
        return ARPPacket.protocolType(packet) == protocolNumber || ARPPacket.protocolType(packet) == etherType;
    }

    boolean hasOurFormat(Message packet) {
        return ARPPacket.hardwareType(packet) == hardwareType
                && ARPPacket.hardwareLength(packet) == linkType.length()
                && ARPPacket.protocolLength(packet) == protocolType.length();
    }

    Received<P, L> read(Message packet) {
        return new Received<>(
                ARPPacket.protocolType(packet),
                ARPPacket.operation(packet),
                protocolType.read(packet, ARPPacket.senderProtocolOffset(packet)),
                linkType.read(packet, ARPPacket.senderHardwareOffset()),
                protocolType.read(packet, ARPPacket.targetProtocolOffset(packet)),
                Arrays.equals(
                        broadcastBytes, packet.getBytes(ARPPacket.targetHardwareOffset(packet), linkType.length())));
    }

    void sendRequest(P target, L to, @Nullable TransmitFeedback feedback) {
        send(packet(ARPPacket.REQUEST, own, ownLink, target).setFeedback(feedback), to);
    }

    /** Asks for an answer by broadcast, by setting the target's link address, which RFC 826 leaves unused. */
    void sendRequestForAll(P target, TransmitFeedback feedback) {
        Message packet = packet(ARPPacket.REQUEST, own, ownLink, target);
        linkType.write(broadcast, packet, ARPPacket.targetHardwareOffset(packet));
        send(packet.setFeedback(feedback), broadcast);
    }

    void sendAnnouncement() {
        sendRequest(own, broadcast, null);
    }

    /** Asks who else has this node's address. It names no sender's address, so no cache learns from it (RFC 5227, 2.1.1). */
    void sendProbe(L to, ARPPacket.Standing standing, TransmitFeedback.Withdrawal stale) {
        Message probe = ARPPacket.withStanding(packet(ARPPacket.REQUEST, unspecified, ownLink, own), standing);
        send(probe.setPriority(Priority.LINK).setFeedback(stale), to);
    }

    /** Tells a station that seems to have an address that another has it. */
    void sendClaim(P address, L claimant, L to) {
        send(reply(address, claimant, address, to), to);
    }

    void sendInverseRequest(L station, TransmitFeedback feedback) {
        Message packet = packet(ARPPacket.INVERSE_REQUEST, own, ownLink, unspecified);
        linkType.write(station, packet, ARPPacket.targetHardwareOffset(packet));
        send(packet.setFeedback(feedback), station);
    }

    /** Answers with the protocol type that the request used. */
    void sendReply(Received<P, L> request) {
        int operation = request.operation() == ARPPacket.REQUEST ? ARPPacket.REPLY : ARPPacket.INVERSE_REPLY;
        Message packet = packet(operation, own, ownLink, request.sender());
        linkType.write(request.senderLink(), packet, ARPPacket.targetHardwareOffset(packet));
        send(ARPPacket.setProtocolType(packet, request.protocolType()), request.senderLink());
    }

    void sendReplyToAll(P sender, L senderLink, P target, L targetLink) {
        send(reply(sender, senderLink, target, targetLink), broadcast);
    }

    private Message reply(P sender, L senderLink, P target, L targetLink) {
        Message packet = packet(ARPPacket.REPLY, sender, senderLink, target);
        linkType.write(targetLink, packet, ARPPacket.targetHardwareOffset(packet));
        return packet;
    }

    private Message packet(int operation, P sender, L senderLink, P target) {
        Message packet =
                ARPPacket.allocate(hardwareType, protocolNumber, linkType.length(), protocolType.length(), operation);
        linkType.write(senderLink, packet, ARPPacket.senderHardwareOffset());
        protocolType.write(sender, packet, ARPPacket.senderProtocolOffset(packet));
        protocolType.write(target, packet, ARPPacket.targetProtocolOffset(packet));
        return packet.setPriority(Priority.LINK);
    }

    private void send(Message packet, L to) {
        try (Session session = link.xOpen(new Participants<>(ownLink, to, arpNumber))) {
            session.xPush(packet);
        }
    }

    private static <R> R require(Controllable link, Control<R> query, String what) {
        return link.xControl(query)
                .orElseThrow(() -> new BadInputException(
                        "ARP needs a link that has " + what + "; its top layer must answer the control " + query));
    }
}
