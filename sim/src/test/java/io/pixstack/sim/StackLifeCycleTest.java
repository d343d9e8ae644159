package io.pixstack.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Controllable;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Route;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class StackLifeCycleTest implements InterfaceListener {
    private final TestStack test = new TestStack();
    private final NetworkStack stack = test.stack();
    private final TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE);
    private final List<String> log = new ArrayList<>();

    @Override
    public void added(StackInterface added) {
        log.add("added");
    }

    @Override
    public void up(StackInterface changed) {
        log.add("up");
    }

    @Override
    public void goingDown(StackInterface changed) {
        log.add(changed.isUp() ? "going down" : "too late to say goodbye");
    }

    @Override
    public void down(StackInterface changed) {
        log.add("down");
    }

    @Override
    public void removed(StackInterface removed) {
        log.add("removed");
    }

    @Test
    void anInterfaceThatAListenerRefusesLeavesNothingBehind() {
        InterfaceAddress address = InterfaceAddress.parse("10.9.0.1/24");
        InterfaceListener refusing = new InterfaceListener() {
            @Override
            public void added(StackInterface added) {
                throw new BadInputException("no");
            }
        };
        stack.addListener(this);
        stack.addListener(refusing);

        assertThatThrownBy(() -> stack.addInterface("wire", address, List.of(link)))
                .hasMessage("no");
        link.setCarrier(true);

        assertThat(log).containsExactly("added", "removed");
        assertThat(stack.interfaces()).isEmpty();
        assertThat(stack.routes().all()).isEmpty();
        stack.removeListener(refusing);
        assertThat(stack.addInterface("wire", address, List.of(link)).isUp()).isTrue();
    }

    private Protocol<NoAddress> part(Controllable below, Runnable onClose) {
        return new AbstractProtocol<>(NoAddress.TYPE, below) {
            @Override
            protected void push(Participants<NoAddress> participants, Message message) {
                throw new AssertionError("nothing is sent here");
            }

            @Override
            public void close() {
                onClose.run();
            }
        };
    }

    private Protocol<NoAddress> part(String name) {
        return part(link, () -> log.add("close " + name));
    }

    private StackInterface addWire() {
        return stack.addInterface("wire", InterfaceAddress.parse("10.0.0.1/24"), List.of(link));
    }

    @Test
    void anInterfaceIsUpWhileItIsEnabledAndHasACarrier() {
        stack.addListener(this);
        link.setCarrier(false);
        StackInterface wire = addWire();

        link.setCarrier(true);
        link.setCarrier(true);
        wire.setEnabled(false);
        link.setCarrier(false);
        wire.setEnabled(true);
        link.setCarrier(true);
        link.setCarrier(false);

        assertThat(log).containsExactly("added", "up", "going down", "down", "up", "down");
    }

    @Test
    void aLateListenerCatchesUp() {
        addWire();

        stack.addListener(this);

        assertThat(log).containsExactly("added", "up");
    }

    @Test
    void routesComeAndGoWithTheirInterface() {
        StackInterface wire = addWire();
        stack.addStaticRoute(IPv4Prefix.DEFAULT, IPv4Address.parse("10.0.0.2"));

        link.setCarrier(false);
        assertThat(stack.routes().all()).isEmpty();
        link.setCarrier(true);
        assertThat(stack.routes().all()).map(Route::origin).containsExactly(RouteOrigin.STATIC, RouteOrigin.CONNECTED);
        stack.removeInterface(wire);
        assertThat(stack.routes().all()).isEmpty();
    }

    @Test
    void aRemovedInterfaceCannotComeBack() {
        StackInterface wire = addWire();
        stack.addStaticRoute(IPv4Prefix.DEFAULT, IPv4Address.parse("10.0.0.2"));
        stack.removeInterface(wire);

        wire.setEnabled(true);

        assertThat(wire.isUp()).isFalse();
        assertThat(stack.routes().all()).isEmpty();
    }

    @Test
    void refusesAGatewayOffTheLinkAndARepeatedName() {
        addWire();

        assertThatThrownBy(() -> stack.addStaticRoute(IPv4Prefix.DEFAULT, IPv4Address.parse("10.9.9.9")))
                .isInstanceOf(BadInputException.class);
        assertThatThrownBy(this::addWire).hasMessageContaining("already an interface named wire");
    }

    @Test
    void closesComponentsAndThenLayersFromTheTopDownAndOnce() {
        stack.addInterface("wire", null, List.of(part("bottom"), part("top")));
        stack.add(part("ip"));
        stack.add(part("rip"));
        stack.addListener(this);
        log.clear();

        stack.close();
        stack.close();

        assertThat(log)
                .containsExactly("close rip", "close ip", "going down", "down", "removed", "close top", "close bottom");
    }

    @Test
    void aComponentThatClosesItsStackWhileClosingDoesNoHarm() {
        stack.add(part("ip"));
        stack.add(part(link, stack::close));

        stack.close();

        assertThat(log).containsExactly("close ip");
    }

    @Test
    void nothingRunsInAClosedStack() {
        test.context().schedule(Duration.ofSeconds(1), () -> log.add("timer"));
        CompletableFuture<Boolean> call = stack.call(() -> log.add("call"));

        stack.close();
        test.advance(Duration.ofSeconds(2));

        assertThat(log).isEmpty();
        assertThat(call).isCompletedExceptionally();
    }

    @Test
    void aDropIsCountedTracedAndReportedInALaterEvent() {
        Message message = Message.allocate(1).setTrace(log::add).setFeedback(outcome -> log.add(outcome.name()));

        test.context().forLayer("kiss").dropReason("stale").drop(message);
        assertThat(log).containsExactly("kiss.stale");
        test.advance(Duration.ZERO);

        assertThat(log).containsExactly("kiss.stale", "DROPPED");
        assertThat(test.drops()).isEqualTo(Map.of("kiss.stale", 1L));
    }
}
