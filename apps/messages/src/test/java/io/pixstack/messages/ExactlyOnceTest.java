package io.pixstack.messages;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.messages.Club.Member;
import io.pixstack.messages.TextMessage.State;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Draws hours of faults from a seed. {@code -Dpixstack.seeds=N} tries more seeds. */
class ExactlyOnceTest {
    private static final int STEPS = 600;
    private static final int LEAST_ACCEPTED = 30;

    static IntStream seeds() {
        return IntStream.rangeClosed(1, Integer.getInteger("pixstack.seeds", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyAcceptedMessageArrivesOnceOrIsReportedAsExpired(int seed) {
        Storm storm = new Storm(seed);
        // Some seeds keep the disks full for so long that they need more steps.
        for (int step = 0; step < STEPS || (step < 2 * STEPS && storm.accepted.size() <= LEAST_ACCEPTED); step++) {
            storm.step();
        }
        storm.calm();
        storm.check();
    }

    private static final class Storm {
        private record Accepted(Member from, Member to, String text) {}

        private final RandomGenerator random;
        private final Club club;
        private final boolean shortLived;
        private final List<Member> members = new ArrayList<>();

        /** The first two members. They send and receive nothing of their own, so that they can lose their disks. */
        private final List<Member> mailboxes;

        private final List<Member> users;
        private final List<Accepted> accepted = new ArrayList<>();
        private final Map<Member, Integer> sides = new HashMap<>();

        /** The ids under which each text has ever been in each inbox. */
        private final Map<Member, Map<String, Set<Long>>> arrived = new HashMap<>();

        private final Set<String> reportedDelivered = new HashSet<>();
        private final Set<String> lostWithTheDisk = new HashSet<>();
        private int written;

        Storm(int seed) {
            random = new SplittableRandom(seed);
            club = new Club(seed);
            shortLived = random.nextBoolean();
            double loss = random.nextDouble(0.6);
            club.fate = flight ->
                    !Objects.equals(sides.get(flight.from()), sides.get(flight.to())) || random.nextDouble() < loss
                            ? List.of()
                            : Stream.generate(this::someTime)
                                    .limit(random.nextInt(8) == 0 ? 3 : 1)
                                    .toList();
            Options options = Options.NONE
                    .with(MessagesProtocol.LIFETIME, shortLived ? Duration.ofMinutes(20) : Duration.ofDays(30))
                    .with(MessagesProtocol.MAX_HELD, 12);
            for (int number = 0; number < 6; number++) {
                members.add(club.add(
                        number < 2
                                ? options.with(MessagesProtocol.MAILBOX, true)
                                : options.with(MessagesProtocol.LEAVE_WITH, members.get(number % 2).callsign)));
            }
            mailboxes = members.subList(0, 2);
            users = members.subList(2, 6);
            members.forEach(member -> arrived.put(member, new HashMap<>()));
        }

        void step() {
            Member member = pick(members);
            int dice = random.nextInt(20);
            if (!member.isOn()) {
                if (dice < 10) {
                    member.clockError = Duration.ofDays(random.nextInt(-20_000, 20_000));
                    member.mtu = random.nextInt(4) == 0 ? 40 : 256;
                    member.start();
                }
            } else if (dice < 9 && users.contains(member)) {
                send(member, dice == 0);
            } else if (dice < 12) {
                observe();
                member.stop();
                if (dice == 11 && (mailboxes.contains(member) || member.equals(users.get(0)))) {
                    loseDisk(member);
                }
            } else if (dice < 14) {
                member.environment.setDiskFull(random.nextInt(3) == 0);
            } else if (dice < 16) {
                sides.put(member, random.nextInt(4) / 3);
            } else if (dice == 16) {
                member.clockError = Duration.ofDays(random.nextInt(-20_000, 20_000));
            } else if (dice == 17) {
                observe();
                member.reload();
            } else {
                observe();
                member.messages().inbox().forEach(message -> {
                    var unused = member.messages().delete(message.id());
                });
            }
            club.time.advance(someTime());
        }

        void calm() {
            club.lose(flight -> false);
            for (Member member : members) {
                member.environment.setDiskFull(false);
                if (!member.isOn()) {
                    member.start();
                }
            }
            club.time.advance(Duration.ofHours(12));
            observe();
            // What is checked must have come from the disk.
            members.forEach(Member::restart);
            observe();
        }

        void check() {
            assertThat(accepted).hasSizeGreaterThan(LEAST_ACCEPTED);
            arrived.values().forEach(inbox -> assertThat(inbox)
                    .allSatisfy((text, ids) -> assertThat(ids).as(text).hasSize(1)));
            for (Accepted message : accepted) {
                if (reportedDelivered.contains(message.text)) {
                    assertThat(arrived.get(message.to)).containsKey(message.text);
                }
                if (!lostWithTheDisk.contains(message.text)) {
                    assertThat(message.from.messages().outbox())
                            .filteredOn(each -> each.text().equals(message.text))
                            .extracting(TextMessage::state)
                            .singleElement()
                            .as(message.text)
                            .isIn(shortLived ? Set.of(State.DELIVERED, State.EXPIRED) : Set.of(State.DELIVERED));
                }
                members.stream()
                        .filter(other -> !other.equals(message.to))
                        .forEach(other -> assertThat(arrived.get(other)).doesNotContainKey(message.text));
            }
        }

        private void send(Member from, boolean bulletin) {
            Member to = pick(users.subList(1, users.size()));
            String text = "text " + ++written + " " + "x".repeat(random.nextInt(60));
            var unused = from.messages()
                    .send(bulletin ? "all" : to.callsign.toString(), text)
                    .thenRun(() -> {
                        if (!bulletin) {
                            accepted.add(new Accepted(from, to, text));
                        }
                    });
        }

        /** The first user gets no messages, since a station that loses its disk cannot know what it has had. */
        private void loseDisk(Member member) {
            member.environment.forgetStored();
            requireNonNull(arrived.get(member)).clear();
            accepted.stream().filter(each -> each.from.equals(member)).forEach(each -> lostWithTheDisk.add(each.text));
        }

        private void observe() {
            for (Member member : members.stream().filter(Member::isOn).toList()) {
                Map<String, Set<Long>> inbox = requireNonNull(arrived.get(member));
                member.messages().inbox().forEach(each -> inbox.computeIfAbsent(each.text(), text -> new HashSet<>())
                        .add(each.id()));
                member.messages().outbox().stream()
                        .filter(each -> each.state() == State.DELIVERED)
                        .forEach(each -> reportedDelivered.add(each.text()));
            }
        }

        /** From a millisecond, which cuts a commit short, to an hour, which outlasts a short life. */
        private Duration someTime() {
            return Duration.ofMillis((long) Math.pow(3_600_000, Math.pow(random.nextDouble(), 1.5)));
        }

        private Member pick(List<Member> among) {
            return among.get(random.nextInt(among.size()));
        }
    }
}
