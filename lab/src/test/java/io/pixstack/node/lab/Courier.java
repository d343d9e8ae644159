package io.pixstack.node.lab;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Function;

/** Streams with no ports and no packets, which hand over up to 100 bytes at each step, and can be made to do it wrongly. */
final class Courier extends AbstractProvider implements ProtocolProvider {
    private static final int LOAD = 100;
    private static final Option<Duration> STEP =
            Option.of("step", OptionType.DURATION, Duration.ofSeconds(1), "how long connecting and each load take");
    private static final Option<Integer> SPOIL =
            Option.of("spoil", OptionType.integer(-1, 9999), -1, "the byte that it changes");
    private static final Option<Integer> END_AT =
            Option.of("end-at", OptionType.integer(-1, 9999), -1, "the byte at which it pretends that the output ends");

    private final Map<Address, Function<ByteStream, StreamHandler>> listeners = new HashMap<>();

    Courier() {
        super("courier", "streams by hand", List.of(STEP, SPOIL, END_AT));
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new Office(stack, options);
    }

    private final class Office implements Component, StreamProtocol<IPv4Address> {
        private final Context context;
        private final Options options;
        private final IPv4Address own;
        private final ControlTable controls = new ControlTable().answer(StreamProtocol.QUERY, () -> this);

        Office(NetworkStack stack, Options options) {
            context = stack.context().forLayer("courier");
            this.options = options;
            own = stack.interfaces().get(0).address().orElseThrow().address();
        }

        @Override
        public String name() {
            return "courier";
        }

        @Override
        public Address address() {
            return own;
        }

        @Override
        public IPv4Address endpoint(Address node, int port) {
            return (IPv4Address) node;
        }

        @Override
        public IPv4Address localEndpoint(int port) {
            return own;
        }

        @Override
        public IPv4Address parse(String endpoint) {
            return IPv4Address.parse(endpoint);
        }

        @Override
        public ByteStream connect(IPv4Address local, IPv4Address remote, StreamHandler handler) {
            End near = new End(local, remote);
            context.schedule(options.get(STEP), () -> {
                Function<ByteStream, StreamHandler> acceptor = listeners.get(remote);
                if (acceptor == null) {
                    handler.failed(
                            near, new StreamException(StreamException.Reason.REFUSED, remote + " is \u001b out"));
                    return;
                }
                End far = new End(remote, local);
                StreamHandler theirs = acceptor.apply(far);
                theirs.opened(far);
                handler.opened(near);
                carry(near, handler, far, theirs);
                carry(far, theirs, near, handler);
            });
            return near;
        }

        private void carry(End from, StreamHandler sender, End to, StreamHandler receiver) {
            context.schedule(options.get(STEP), () -> {
                if (from.abandoned || to.abandoned) {
                    return;
                }
                while (!from.out.isEmpty() && from.carried != options.get(END_AT)) {
                    to.in.add((byte) (from.out.remove() ^ (from.carried++ == options.get(SPOIL) ? 1 : 0)));
                }
                to.inputEnded = from.outputEnded || from.carried == options.get(END_AT);
                receiver.readable(to);
                if (!to.inputEnded) {
                    sender.writable(from);
                    carry(from, sender, to, receiver);
                }
            });
        }

        @Override
        public StreamListener listen(IPv4Address local, Function<ByteStream, StreamHandler> acceptor) {
            listeners.put(local, acceptor);
            return new StreamListener() {
                @Override
                public Address local() {
                    return local;
                }

                @Override
                public void close() {
                    listeners.remove(local);
                }
            };
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return controls.xControl(control);
        }

        @Override
        public void close() {
            listeners.remove(own);
        }
    }

    private static final class End implements ByteStream {
        private final Address local;
        private final Address remote;
        private final Queue<Byte> in = new ArrayDeque<>();
        private final Queue<Byte> out = new ArrayDeque<>();
        private int carried;
        private boolean inputEnded;
        private boolean outputEnded;
        private boolean abandoned;

        End(Address local, Address remote) {
            this.local = local;
            this.remote = remote;
        }

        @Override
        public Address local() {
            return local;
        }

        @Override
        public Address remote() {
            return remote;
        }

        @Override
        public int read(ByteBuffer into) {
            int count = Math.min(in.size(), into.remaining());
            for (int i = 0; i < count; i++) {
                into.put(in.remove());
            }
            return count == 0 && inputEnded ? END : count;
        }

        @Override
        public int write(ByteBuffer from) {
            if (outputEnded || abandoned) {
                throw new IllegalStateException("the output has ended");
            }
            int count = Math.min(LOAD - out.size(), from.remaining());
            for (int i = 0; i < count; i++) {
                out.add(from.get());
            }
            return count;
        }

        @Override
        public int unacknowledged() {
            return out.size();
        }

        @Override
        public boolean canHalfClose() {
            return true;
        }

        @Override
        public void shutdownOutput() {
            outputEnded = true;
        }

        @Override
        public void close() {
            shutdownOutput();
        }

        @Override
        public void reset() {
            abandoned = true;
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return Optional.empty();
        }
    }
}
