package io.pixstack.cli;

import io.pixstack.api.Controls;
import io.pixstack.api.InternetChecksum;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ip.IPProtocol;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import io.pixstack.tcp.TCPProtocol;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Plays a peer and an application to TCP. An input is a series of steps of 64 bytes. A fuzzer cannot guess sequence
 * numbers, so a step gives them as distances from the latest that the node has sent. The data at each sequence number is
 * fixed, so a byte that is delivered in the wrong place is a finding, and so is a connection or a timer that never ends.
 */
final class TCPFuzzTarget implements FuzzTarget {
    private static final int STEP = 64;
    private static final int MOST_STEPS = 100;
    private static final int PEER = 0x0a000002;
    private static final int NODE = 0x0a000001;
    private static final int PORTS = 80 << 16 | 80;
    /** The data counts up to this and starts again. It divides the number of sequence numbers. */
    private static final int PERIOD = 128;

    private static final int PADDED_SACK = 0x010105;
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;

    private enum Action {
        SEGMENT,
        WAIT,
        WRITE,
        READ,
        SHUT_DOWN,
        CLOSE,
        RESET,
        CONNECT,
        ICMP
    }

    private static final List<Action> ACTIONS = List.of(Action.values());

    @Override
    public void run(byte[] input) {
        play(input);
    }

    /** Returns how many bytes the application read. */
    int play(byte[] input) {
        Run run = new Run(input.length > 0 && input[input.length - 1] % 2 != 0);
        Message steps = Message.of(input);
        for (int at = 0; at + STEP <= Math.min(input.length, MOST_STEPS * STEP); at += STEP) {
            run.take(steps.copy(at, STEP));
        }
        run.finish();
        return run.bytesRead;
    }

    @Override
    public List<byte[]> seeds() {
        String offer = "020405b40402080a000000010000000001030302";
        List<byte[]> talk = List.of(
                segment(ACK, 0, 0, 500, ""),
                step(Action.READ, 0),
                step(Action.WRITE, 9000),
                segment(ACK, 1000, -3000, 500, "0101050a0000100000002000"),
                step(Action.ICMP, 576),
                step(Action.WAIT, 3000),
                segment(ACK, 0, 0, 1000, ""),
                step(Action.READ, 0),
                step(Action.SHUT_DOWN, 0),
                segment(ACK | 1, 0, 0, 0, ""));
        return Stream.of(
                        List.of(segment(SYN, 0, 0, 0, offer)),
                        List.of(step(Action.CONNECT, 0), segment(SYN | ACK, 0, 0, 0, offer)))
                .map(opening -> {
                    Message seed = Message.allocate(0);
                    Stream.concat(opening.stream(), talk.stream()).forEach(seed::append);
                    return seed.toBytes();
                })
                .toList();
    }

    private static byte[] step(Action action, int amount) {
        return Message.allocate(STEP)
                .setU8(0, ACTIONS.indexOf(action))
                .setU16(2, amount)
                .toBytes();
    }

    private static byte[] segment(int flags, int sequence, int acknowledgment, int length, String options) {
        return Message.of(step(Action.SEGMENT, length))
                .setU8(1, flags)
                .setInt(4, sequence)
                .setInt(8, acknowledgment)
                .setU16(12, 20_000)
                .setU8(14, 5 + options.length() / 8)
                .setBytes(16, HexFormat.of().parseHex(options))
                .toBytes();
    }

    private static void require(boolean condition, String finding) {
        if (!condition) {
            throw new AssertionError(finding);
        }
    }

    private static final class Run implements StreamHandler {
        final TestStack test = new TestStack();
        final TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> 0);
        final TCPProtocol tcp;
        final List<ByteStream> streams = new ArrayList<>();
        final Set<ByteStream> ended = new HashSet<>();
        ByteStream stream;
        boolean writes;
        Message lastSent = Message.allocate(40);
        int ownNext;
        int peersNext;
        Byte previous;
        int bytesRead;

        Run(boolean radio) {
            if (radio) {
                link.answer(Controls.TIMING, new LinkTiming(9600, 20, Duration.ofMillis(300), Duration.ZERO, 2))
                        .answer(Controls.BURST_LIMIT, 2048);
            }
            link.onPush(sent -> saw(sent.message()));
            test.stack().addInterface("link", InterfaceAddress.parse("10.0.0.1/24"), List.of(link));
            test.stack().add(new IPProtocol(test.stack(), Options.NONE));
            tcp = test.stack().add(new TCPProtocol(test.stack(), Options.NONE));
            tcp.listen(tcp.localEndpoint(80), accepted -> {
                use(accepted);
                return this;
            });
        }

        void take(Message step) {
            int amount = step.getU16(2);
            Action action = ACTIONS.get(step.getU8(0) % ACTIONS.size());
            switch (action) {
                case SEGMENT -> sendSegment(step, amount % 3000);
                case WAIT -> test.advance(Duration.ofMillis((long) amount << (step.getU8(1) % 8)));
                case CONNECT -> use(tcp.connect(tcp.localEndpoint(80), tcp.parse("10.0.0.2:80"), this));
                case ICMP -> {
                    Message icmp = Message.allocate(8)
                            .setU8(0, 3)
                            .setU8(1, step.getU8(1) ^ 4)
                            .setU16(6, amount)
                            .append(lastSent.getBytes(0, 28));
                    inject(1, icmp.setU16(2, InternetChecksum.of(icmp, 0, icmp.length())));
                }
                default -> {
                    if (stream != null) {
                        act(action, amount);
                    }
                }
            }
            test.advance(Duration.ofMillis(1));
        }

        void finish() {
            streams.forEach(ByteStream::close);
            test.advance(Duration.ofDays(1));
            require(ended.containsAll(streams), "a stream never ended");
            require(test.time().pendingTasks() == 0, "a timer still runs after a day");
        }

        @Override
        public void readable(ByteStream from) {}

        @Override
        public void closed(ByteStream last) {
            require(ended.add(last), "a stream ended twice");
        }

        @Override
        public void failed(ByteStream last, StreamException failure) {
            closed(last);
        }

        private void use(ByteStream newest) {
            streams.add(newest);
            stream = newest;
            writes = true;
            previous = null;
        }

        private void act(Action action, int amount) {
            switch (action) {
                case READ -> read();
                case WRITE -> {
                    if (writes) {
                        stream.write(ByteBuffer.allocate(amount));
                    }
                }
                case SHUT_DOWN -> stream.shutdownOutput();
                case CLOSE -> stream.close();
                default -> {
                    stream.reset();
                    ended.add(stream);
                }
            }
            writes &= action == Action.READ || action == Action.WRITE;
        }

        private void read() {
            ByteBuffer bytes = ByteBuffer.allocate(20_000);
            int count = stream.read(bytes);
            for (int i = 0; i < count; i++) {
                require(
                        previous == null || Math.floorMod(bytes.get(i) - previous, PERIOD) == 1,
                        "a byte is out of place");
                previous = bytes.get(i);
                bytesRead++;
            }
        }

        private void saw(Message packet) {
            if (packet.getU8(9) == 6 && (packet.getU16(6) & 0x3fff) == 0) {
                lastSent = packet;
                int end = packet.getInt(24)
                        + packet.length()
                        - 20
                        - (packet.getU8(32) >> 4) * 4
                        + Integer.bitCount(packet.getU8(33) & 3);
                ownNext = (packet.getU8(33) & SYN) != 0 || end - ownNext > 0 ? end : ownNext;
                peersNext = (packet.getU8(33) & ACK) != 0 ? packet.getInt(28) : peersNext;
            }
        }

        private void sendSegment(Message step, int length) {
            int sequence = peersNext + step.getInt(4);
            int offset = step.getU8(14) & 0xf;
            int options = Math.max(0, 4 * offset - 20);
            Message segment = Message.allocate(20 + options + length)
                    .setInt(0, PORTS)
                    .setInt(4, sequence)
                    .setInt(8, ownNext + step.getInt(8))
                    .setU8(12, offset << 4)
                    .setU8(13, step.getU8(1))
                    .setU16(14, step.getU16(12))
                    .setBytes(20, step, 16, options);
            if (options >= 12 && step.getInt(16) >>> 8 == PADDED_SACK) {
                // SACK blocks, like acknowledgements, count back from the latest that was sent.
                for (int at = 24; at + 4 <= 20 + Math.min(options, 2 + step.getU8(19)); at += 4) {
                    segment.setInt(at, ownNext - 9000 + segment.getInt(at));
                }
            }
            int first = sequence + ((step.getU8(1) & SYN) == 0 ? 0 : 1);
            for (int i = 0; i < length; i++) {
                segment.setU8(20 + options + i, Math.floorMod(first + i, PERIOD));
            }
            inject(
                    6,
                    segment.setU16(
                            16,
                            InternetChecksum.of(
                                    segment, 0, segment.length(), (long) PEER + NODE + 6 + segment.length())));
        }

        private void inject(int protocol, Message payload) {
            Message packet = payload.push(20)
                    .setU8(0, 0x45)
                    .setU16(2, payload.length())
                    .setU8(8, 64)
                    .setU8(9, protocol)
                    .setInt(12, PEER)
                    .setInt(16, NODE);
            link.inject(Participants.NONE, packet.setU16(10, InternetChecksum.of(packet, 0, 20)));
        }
    }
}
