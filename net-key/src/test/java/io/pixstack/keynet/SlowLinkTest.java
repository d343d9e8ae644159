package io.pixstack.keynet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.keynet.SlowChannel.Station;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SlowLinkTest {
    private static final Duration A_WHILE = Duration.ofMinutes(10);
    private static final int HOP = 16;

    private final SlowChannel channel = new SlowChannel(256);
    private final Station a = channel.new Station();
    private final Station b = channel.new Station();
    private final Station far = channel.new Station();

    @Test
    void aRouteIsWithheldUntilANeighborCannotHearItsOrigin() {
        a.hearing(b).appear();
        b.hearing(a).appear();
        assertThat(channel.itemsIn(A_WHILE)).isEmpty();

        b.list.remove((Integer) a.tag);
        b.say();
        assertThat(channel.itemsIn(Duration.ofSeconds(30))).containsExactly(a.advert(1, HOP), b.advert(1, HOP));
    }

    @Test
    void whatAnotherStationHasJustRepeatedIsNotRepeated() {
        Station rival = channel.new Station();
        a.hearing(rival).appear();
        b.hearing(rival).appear();
        rival.hearing(a, b).appear();
        channel.run(A_WHILE);

        a.say(far.advert(1, HOP));
        rival.say(far.advert(1, 2 * HOP));
        assertThat(channel.itemsIn(A_WHILE)).isEmpty();
        rival.say(new RoutingPacket.Update(Claim.retraction(far.identity.address), null));
        assertThat(channel.itemsIn(A_WHILE)).containsExactly(far.advert(1, 2 * HOP));
    }

    @Test
    void aNewcomerIsGivenTimeToMeetTheOthersItself() {
        a.appear();
        channel.run(A_WHILE);
        b.appear();
        a.hearing(b).say();
        assertThat(channel.itemsIn(Duration.ofSeconds(20))).isEmpty();

        b.hearing(a).say();
        assertThat(channel.itemsIn(A_WHILE)).isEmpty();
    }

    @Test
    void aRouteThatWasNeverToldGivesWayToALongerOneAtOnce() {
        a.hearing(b).appear();
        b.hearing(a).appear().say(a.advert(1, HOP));
        channel.run(A_WHILE);
        a.holdSeconds = 0;
        a.say();

        assertThat(a.isReached()).isTrue();
    }

    @Test
    void aLostPacketIsAskedForByItsCounter() {
        a.appear();
        a.packet(far.advert(1, HOP));
        a.say();

        assertThat(channel.itemsIn(A_WHILE)).containsExactly(new RoutingPacket.RepeatRequest(a.tag, 2, 2));
    }

    @Test
    void onlyWhatALostPacketHeldIsToldAgain() {
        a.appear();
        b.appear();
        channel.run(A_WHILE);
        a.say(far.advert(1, HOP));
        int counter = channel.run(A_WHILE).get(0).hello().counter();
        b.say(new RoutingPacket.RepeatRequest(channel.link().tag, counter, counter));

        assertThat(channel.itemsIn(A_WHILE)).containsExactly(far.advert(1, 2 * HOP));
    }

    @Test
    void anAdvertisementThatIsOverheardIsNotAskedFor() {
        a.hearing(b).appear();
        b.hearing(a).appear();
        a.say(new RoutingPacket.Update(far.advert(1, HOP).claim(), null));
        b.say(far.advert(1, 2 * HOP));

        assertThat(channel.itemsIn(A_WHILE)).isEmpty();
        assertThat(channel.keynet.core.routes.claim(far.identity.address).distance())
                .isEqualTo(2 * HOP);
    }

    @Test
    void aRelayThatIsLateWithARenewalIsNotTakenForARestart() {
        a.hearing(b).appear().say(far.advert(2, HOP));
        b.hearing(a).appear().say(far.advert(1, HOP));

        assertThat(channel.itemsIn(A_WHILE)).isEmpty();
    }

    @Test
    void packetsAreSpacedByTheStationsThatCannotBeHeardAndByTheLoad() {
        a.appear();
        int alone = answersToConstantRequests();
        IntStream.range(100, 120).forEach(a.list::add);
        int amongHidden = answersToConstantRequests();
        channel.setBusy(0.8);

        assertThat(amongHidden).isLessThan(alone / 5);
        assertThat(answersToConstantRequests()).isLessThan(amongHidden / 2);
    }

    @Test
    void aDeafStationIsSoonLeftToTheOrdinaryHellos() {
        a.list.clear();
        a.appear();
        channel.run(A_WHILE);
        int packets = 0;
        for (int hello = 0; hello < 30; hello++) {
            a.say();
            packets += channel.run(Duration.ofSeconds(20)).size();
        }

        Duration hello = channel.keynet.core.routes.intervals.hello(channel.link());
        assertThat(packets).isLessThanOrEqualTo((int) (A_WHILE.dividedBy(hello) * 4 / 3 + 1));
    }

    @Test
    void aNeighborOutlastsItsHoldOnAJammedChannelButNotForEver() {
        a.holdSeconds = 600;
        a.appear();
        channel.setBusy(0.9);
        channel.run(Duration.ofMinutes(30));
        assertThat(a.isReached()).isTrue();

        channel.run(Duration.ofMinutes(11));
        assertThat(a.isReached()).isFalse();
    }

    @Test
    void aNeighborIsKeptWhileItsDataIsHeard() {
        a.holdSeconds = 600;
        a.appear();
        for (int packet = 0; packet < 6; packet++) {
            channel.run(Duration.ofMinutes(5));
            a.deliver(Message.allocate(120).setU8(0, 0x11));
        }
        assertThat(a.isReached()).isTrue();

        channel.run(Duration.ofMinutes(11));
        assertThat(a.isReached()).isFalse();
    }

    @Test
    void theDataOfANewIdentityAtTheSameLinkAddressDoesNotKeepTheOldOne() {
        a.holdSeconds = 600;
        a.appear();
        b.linkAddress = a.linkAddress;
        b.appear();
        for (int packet = 0; packet < 6; packet++) {
            channel.run(Duration.ofMinutes(5));
            b.deliver(Message.allocate(120).setU8(0, 0x11));
        }

        assertThat(a.isReached()).isFalse();
    }

    @Test
    void dataGoesWhereTheHellosComeFromWithoutARP() {
        a.appear();
        channel.keynet.send(a.identity.address, 7000, Protection.SIGNED, Message.allocate(8));

        assertThat(channel.port.takeSent()).singleElement().satisfies(sent -> {
            assertThat(sent.participants().remote()).isEqualTo(a.linkAddress);
            assertThat(sent.participants().number()).isEqualTo(SlowChannel.KEYNET);
        });
    }

    @Test
    void theFirstRenewalWaitsIfTheNetworkTurnsOutToBeLarge() {
        Advert first = channel.keynet.core.own.advert();
        a.appear();
        Stream.generate(() -> channel.new Station()).limit(30).forEach(other -> a.say(other.advert(1, HOP)));
        channel.run(Duration.ofHours(1));
        assertThat(channel.keynet.core.own.advert()).isEqualTo(first);

        channel.run(Duration.ofSeconds(first.lifetimeSeconds() / Intervals.RENEWALS_IN_A_LIFETIME));
        assertThat(channel.keynet.core.own.advert().number()).isGreaterThan(first.number());
    }

    @Test
    void aFrameTooShortForTheNeighborsIsWarnedOfAtTheStartAndWhenTheyAppear() {
        assertThat(warnings(channel)).isEmpty();
        SlowChannel narrow = new SlowChannel(160);
        assertThat(warnings(narrow)).singleElement().asString().contains("only 7 keynet neighbours", "'mtu'");

        Stream.generate(() -> narrow.new Station()).limit(10).forEach(Station::say);
        assertThat(warnings(narrow)).hasSize(2).last().asString().contains("than the 7", "'mtu'");
    }

    @Test
    void upkeepThatFillsTheChannelForHoursIsWarnedOfOnce() {
        for (int hello = 0; hello < 3000; hello++) {
            a.say();
            channel.run(Duration.ofSeconds(2));
        }

        assertThat(warnings(channel)).singleElement().asString().contains("over a fifth of this channel");
    }

    private int answersToConstantRequests() {
        int packets = 0;
        for (int request = 0; request < 360; request++) {
            a.say(new RoutingPacket.SummaryRequest(channel.link().tag));
            packets += channel.run(Duration.ofSeconds(10)).size();
        }
        return packets;
    }

    private static List<String> warnings(SlowChannel on) {
        return on.events.stream()
                .filter(event -> event.kind() == Event.Kind.WARNING)
                .map(Event::text)
                .toList();
    }
}
