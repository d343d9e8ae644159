package io.pixstack.filters;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ImpairTest {
    @Test
    void aSeedChoosesTheSameLossesInEveryRun() {
        Options lossy = Options.NONE.with(ImpairFilter.LOSS, 0.25).with(ImpairFilter.SEED, 7);

        assertThat(arrivals(1, lossy)).hasSizeBetween(700, 800).isSorted().isEqualTo(arrivals(2, lossy));
    }

    @Test
    void duplicatesAndReordersItsShare() {
        assertThat(arrivals(1, Options.NONE.with(ImpairFilter.DUPLICATE, 0.1)))
                .hasSizeBetween(1070, 1130)
                .isSorted();

        List<Integer> reordered = arrivals(1, Options.NONE.with(ImpairFilter.REORDER, 0.1));
        assertThat(reordered).hasSize(1000).doesNotHaveDuplicates();
        assertThat(IntStream.range(1, 1000)
                        .filter(i -> reordered.get(i) < reordered.get(i - 1))
                        .count())
                .isBetween(60L, 130L);
    }

    @Test
    void holdsOnlyTheChosenDirectionAndCanBeChangedWhileItRuns() {
        TestStack test = new TestStack();
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE);
        Protocol<NoAddress> layer = new ImpairFilter(
                        test.context(), Options.NONE.with(ImpairFilter.DIRECTION, ImpairFilter.Direction.SEND))
                .over(link);
        List<Integer> received = new ArrayList<>();
        layer.xOpenEnable(0, (ends, message) -> received.add(message.length()));
        layer.xControl(ImpairFilter.DELAY.set(Duration.ofSeconds(1)));
        layer.xOpen(Participants.NONE).xPush(Message.allocate(1));
        link.inject(Participants.NONE, Message.allocate(2));
        test.advance(Duration.ofMillis(999));

        assertThat(received).containsExactly(2);
        assertThat(link.takeSent()).isEmpty();
        test.advance(Duration.ofMillis(1));
        assertThat(link.takeSent()).hasSize(1);
    }

    private static List<Integer> arrivals(long stackSeed, Options options) {
        TestStack test = new TestStack(new VirtualTime(), stackSeed);
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE);
        Session session = new ImpairFilter(test.context(), options).over(link).xOpen(Participants.NONE);
        for (int i = 0; i < 1000; i++) {
            session.xPush(Message.allocate(4).setInt(0, i));
            test.advance(Duration.ofMillis(30));
        }
        test.advance(Duration.ofSeconds(1));
        return link.takeSent().stream().map(sent -> sent.message().getInt(0)).toList();
    }
}
