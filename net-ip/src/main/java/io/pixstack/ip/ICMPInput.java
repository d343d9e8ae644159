package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;

/** Takes ICMP messages: it answers echo requests, and passes replies and errors to the senders that they concern. */
final class ICMPInput implements LocalDelivery.BuiltIn {
    private final IPInterfaces interfaces;
    private final IPOutput output;
    private final LocalDelivery delivery;
    private final EchoClients clients;
    private final Counter echoesAnswered;
    private final Counter errorsReceived;
    private final DropReason malformed;
    private final DropReason badChecksum;
    private final DropReason broadcast;
    private final DropReason ignored;

    ICMPInput(Context context, IPInterfaces interfaces, IPOutput output, LocalDelivery delivery, EchoClients clients) {
        this.interfaces = interfaces;
        this.output = output;
        this.delivery = delivery;
        this.clients = clients;
        echoesAnswered = context.counter("echoes-answered");
        errorsReceived = context.counter("errors-received");
        malformed = context.dropReason("malformed");
        badChecksum = context.dropReason("bad-checksum");
        broadcast = context.dropReason("broadcast");
        ignored = context.dropReason("ignored-type");
    }

    @Override
    public void receive(IPEnvelope envelope, Message packet) {
        int typeOfService = IPHeader.typeOfService(packet);
        Message message = packet.pop(IPHeader.length(packet));
        if (message.length() < ICMPHeader.LENGTH) {
            malformed.drop(message);
        } else if (InternetChecksum.of(message, 0, message.length()) != 0) {
            badChecksum.drop(message);
        } else if (!interfaces.isLocal(envelope.destination().bits())) {
            // Every station would answer at once (RFC 1812, 4.3.3.6, allows silence).
            broadcast.count();
        } else if (ICMPHeader.type(message) == ICMPHeader.ECHO_REQUEST) {
            answer(envelope, typeOfService, message);
        } else if (ICMPHeader.type(message) == ICMPHeader.ECHO_REPLY) {
            clients.replied(envelope, message);
        } else if (ICMPHeader.reportsLoss(ICMPHeader.type(message))) {
            receiveError(envelope.source(), message);
        } else {
            ignored.count();
        }
    }

    @Override
    public void error(ICMPError error, Message payload) {
        if (payload.length() >= ICMPHeader.LENGTH && ICMPHeader.type(payload) == ICMPHeader.ECHO_REQUEST) {
            clients.failed(error, payload);
        }
    }

    @Override
    public boolean claims(Message packet) {
        Message message = packet.view().pop(IPHeader.length(packet));
        if (message.length() < ICMPHeader.LENGTH) {
            return true;
        }
        int type = ICMPHeader.type(message);
        if (ICMPHeader.reportsLoss(type)) {
            Message quoted = message.pop(ICMPHeader.LENGTH);
            return !IPHeader.isPresent(quoted) || delivery.sent(quoted);
        }
        if (type == ICMPHeader.ECHO_REQUEST) {
            // The stack answers its own echo requests, since the host's reply to the shared address would never leave
            // the host.
            return interfaces.isLocal(IPHeader.source(packet));
        }
        // A redirect names one of the node's neighbours, which the host cannot reach directly.
        return type == ICMPHeader.REDIRECT || (type == ICMPHeader.ECHO_REPLY && clients.owns(message));
    }

    @Override
    public boolean sent(Message quoted) {
        Message message = quoted.view().pop(IPHeader.length(quoted));
        return message.length() >= ICMPHeader.LENGTH
                && ICMPHeader.type(message) == ICMPHeader.ECHO_REQUEST
                && clients.owns(message);
    }

    private void answer(IPEnvelope envelope, int typeOfService, Message request) {
        Message data = Message.of(request.getBytes(ICMPHeader.LENGTH, request.length() - ICMPHeader.LENGTH));
        echoesAnswered.increment();
        // The low two bits are congestion marks, which belong to the request alone.
        output.open(envelope.destination().bits(), envelope.source().bits(), ICMPHeader.PROTOCOL)
                .setTypeOfService(typeOfService & 0xfc)
                .xPush(ICMPHeader.push(data, ICMPHeader.ECHO_REPLY, 0, ICMPHeader.parameter(request)));
    }

    private void receiveError(IPv4Address reporter, Message message) {
        Message quoted = message.view().pop(ICMPHeader.LENGTH).setTrace(null);
        if (!IPHeader.isPresent(quoted)
                || IPHeader.fragmentOffset(quoted) != 0
                || !interfaces.isLocal(IPHeader.source(quoted))) {
            malformed.drop(message);
            return;
        }
        errorsReceived.increment();
        Participants<IPv4Address> datagram = new Participants<>(
                new IPv4Address(IPHeader.source(quoted)),
                new IPv4Address(IPHeader.destination(quoted)),
                IPHeader.protocol(quoted));
        ICMPError error = new ICMPError(
                reporter, ICMPHeader.type(message), ICMPHeader.code(message), ICMPHeader.parameter(message), datagram);
        quoted.truncate(Math.min(quoted.length(), IPHeader.totalLength(quoted)));
        delivery.error(error, quoted.pop(IPHeader.length(quoted)));
    }
}
