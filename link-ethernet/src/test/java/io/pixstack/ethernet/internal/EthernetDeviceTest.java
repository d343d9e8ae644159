package io.pixstack.ethernet.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Context;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.ethernet.MACAddress;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class EthernetDeviceTest {
    private static final Adapter WORKING = new Adapter(7, true, true, true, 1500, false);

    private final TestStack test = new TestStack();
    private final Map<String, Adapter> host = new TreeMap<>(Map.of("eth0", WORKING));
    private final List<String> log = new ArrayList<>();
    private final List<Runnable> turns = new ArrayList<>();
    private boolean refusing;
    private int refusals;
    private boolean unwatchable;
    private boolean failing;
    private Runnable ready = () -> {};

    @Test
    void keepsItsAttachmentWhileOnlyTheCarrierIsLost() {
        open("eth0");
        become(new Adapter(7, true, true, false, 1500, false));
        become(WORKING);

        assertThat(log).containsExactly("open 7", "groups 0", "carrier true", "carrier false", "carrier true");
        assertThat(warnings()).singleElement().asString().contains("eth0 has no carrier");
    }

    @Test
    void reopensAReplacedDeviceWithItsGroupsEvenIfItNeverSawItGone() {
        open("eth0").xControl(DeviceControls.SET_GROUPS.with(Set.of(MACAddress.parse("01:00:5e:00:00:09"))));
        log.clear();
        become(new Adapter(8, true, true, true, 1500, false));

        assertThat(log).containsExactly("close", "carrier false", "open 8", "groups 1", "carrier true");
    }

    @Test
    void keepsTryingToReopenAndSaysSoOnce() {
        open("eth0");
        refusing = true;
        become(new Adapter(8, true, true, true, 1500, false));
        test.advance(Duration.ofMinutes(1));
        refusing = false;
        test.advance(Duration.ofSeconds(30));

        assertThat(refusals).isBetween(5, 10);
        assertThat(log).endsWith("open 8", "groups 0", "carrier true");
        assertThat(warnings()).containsExactly("eth0 cannot be opened again yet: busy");
    }

    @Test
    void triesAtOnceWhenADeviceThatRefusedIsReplaced() {
        open("eth0");
        refusing = true;
        become(new Adapter(8, true, true, true, 1500, false));
        test.advance(Duration.ofSeconds(35));
        refusing = false;
        become(new Adapter(9, true, true, true, 1500, false));

        assertThat(log).endsWith("open 9", "groups 0", "carrier true");
    }

    @Test
    void closesItsAttachmentIfTheRestOfOpeningFails() {
        unwatchable = true;

        assertThatThrownBy(() -> open("eth0")).isInstanceOf(DeviceException.class);
        assertThat(log).containsExactly("open 7", "groups 0", "close");
    }

    @Test
    void goesOnReadingAfterAFailureOnTheWayUp() {
        open("eth0");
        failing = true;
        ready.run();
        // The first turn after a pause goes by way of a timer.
        turns.remove(0).run();
        assertThatThrownBy(() -> test.advance(Duration.ZERO)).isInstanceOf(StackOverflowError.class);

        failing = false;
        turns.remove(0).run();

        assertThat(log).endsWith("emptied");
    }

    @Test
    void waitsForADeviceThatIsDownAtTheStart() {
        host.put("eth0", new Adapter(7, true, false, false, 1500, false));
        open("eth0");
        assertThat(log).isEmpty();
        assertThat(warnings()).singleElement().asString().contains("ip link set eth0 up");

        become(WORKING);
        assertThat(log).endsWith("carrier true");
    }

    @Test
    void namesTheDevicesThatExist() {
        assertThatThrownBy(() -> open("eth9"))
                .isInstanceOf(DeviceException.class)
                .hasMessage("there is no network device 'eth9'; set 'device' to one of eth0");
    }

    private void become(Adapter adapter) {
        host.put("eth0", adapter);
        test.advance(Duration.ofSeconds(1));
    }

    private List<String> warnings() {
        return test.events().stream()
                .filter(event -> event.kind() == Event.Kind.WARNING)
                .map(Event::text)
                .toList();
    }

    private Device open(String name) {
        Context context = test.context();
        Fake fake = new Fake();
        DriverSetup setup =
                new DriverSetup(context, turns::add, fake, name, new MACAddress(2), new DriverCounters(context));
        Device device = EthernetDevice.open(setup, fake, (adapter, ready) -> {
            if (refusing) {
                refusals++;
                throw new DeviceException("busy");
            }
            this.ready = ready;
            log.add("open " + adapter.index());
            return new FakeTap();
        });
        test.advance(Duration.ofSeconds(1));
        return device;
    }

    private final class Fake implements Adapters, DeviceListener {
        @Override
        public Optional<Adapter> find(String name) {
            return Optional.ofNullable(host.get(name));
        }

        @Override
        public List<String> names() {
            return List.copyOf(host.keySet());
        }

        @Override
        public void watch(DriverSetup setup, Runnable changed) {
            if (unwatchable) {
                throw new DeviceException("too many open files");
            }
        }

        @Override
        public void received(int peer, Message frame) {}

        @Override
        public void carrierChanged(boolean up) {
            log.add("carrier " + up);
        }
    }

    private final class FakeTap implements Attachment {
        @Override
        public boolean receive() {
            if (failing) {
                throw new StackOverflowError();
            }
            log.add("emptied");
            return false;
        }

        @Override
        public void send(Message frame) {}

        @Override
        public void setGroups(Set<MACAddress> groups) {
            log.add("groups " + groups.size());
        }

        @Override
        public void countLosses() {}

        @Override
        public boolean isBroken() {
            return false;
        }

        @Override
        public void close() {
            log.add("close");
        }
    }
}
