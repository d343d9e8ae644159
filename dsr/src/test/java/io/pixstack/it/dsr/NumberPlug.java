package io.pixstack.it.dsr;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.Carrier;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRModule;
import java.util.List;

/** DSR on an address type and a carrier that exist only here, written as a user would write them. */
final class NumberPlug implements Plug<NumberPlug.Id> {
    record Id(int value) implements Address {
        static final Id ALL = new Id(0xff);
        static final AddressType<Id> TYPE = new AddressType<>("numbers", 1) {
            @Override
            public Id read(Message message, int offset) {
                return new Id(message.getU8(offset));
            }

            @Override
            public void write(Id address, Message message, int offset) {
                message.setU8(offset, address.value());
            }

            @Override
            public Id parse(String text) {
                return new Id(Integer.parseInt(text));
            }
        };

        @Override
        public boolean isUnicast() {
            return value != 0xff;
        }
    }

    @Override
    public Id address(int node) {
        return new Id(node);
    }

    @Override
    public Id broadcast() {
        return Id.ALL;
    }

    @Override
    public Built<Id> build(NetworkStack stack, int node, Protocol<NoAddress> link, Options options) {
        NumberProtocol protocol = new NumberProtocol(stack.context(), address(node), link, options);
        stack.addInterface("mesh", null, List.of(link, protocol));
        return new Built<>(
                protocol, protocol.dsr, protocol.xControl(Controls.MTU).orElseThrow());
    }

    private static final class NumberProtocol extends AbstractProtocol<Id> {
        private static final int HEADER = 5;

        private final DSRModule<Id> dsr;

        NumberProtocol(Context context, Id home, Protocol<NoAddress> link, Options options) {
            super(Id.TYPE, link);
            Session out = link.xOpen(Participants.NONE);
            TransmitFeedback.Level feedback = link.xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE);
            Carrier<Id> carrier = new Carrier<>(Id.TYPE, home, Id.ALL, 250, LinkTiming.of(link), feedback, true, 2, 8);
            dsr = new DSRModule<>(context, carrier, options) {
                @Override
                protected void transmit(CarrierHeader<Id> header, Id nextHop, Message message) {
                    message.push(HEADER)
                            .setU8(0, header.source().value())
                            .setU8(1, header.destination().value());
                    out.xPush(message.setU8(2, header.hopLimit()).setU16(3, header.packetNumber()));
                }

                @Override
                protected void deliver(CarrierHeader<Id> header, int number, Message payload) {
                    receivers().xDemux(new Participants<>(header.destination(), header.source(), number), payload);
                }

                @Override
                protected void undeliverable(CarrierHeader<Id> header, int number, Message payload) {
                    receivers().undeliverable(new Participants<>(home, header.destination(), number), payload);
                }
            };
            controls().prefer(dsr);
            link.xOpenEnable(0, (from, frame) -> {
                if (frame.length() >= HEADER) {
                    CarrierHeader<Id> header = new CarrierHeader<>(
                            Id.TYPE.read(frame, 0), Id.TYPE.read(frame, 1), frame.getU8(2), frame.getU16(3), 0);
                    dsr.processDSROptions(header, frame.pop(HEADER));
                }
            });
        }

        @Override
        protected void push(Participants<Id> ends, Message message) {
            dsr.xPush(new CarrierHeader<>(ends.local(), ends.remote(), 64, 0, 0), ends.number(), message);
        }

        @Override
        public void close() {
            dsr.close();
        }
    }
}
