package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.Findings;
import io.pixstack.benchmarks.radio.Row.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The benchmark's tables and targets. A part queues its cases at once, and prints when it is run. */
final class Parts {
    static final int LOSS_PERCENT = 10;

    private static final double RANDOM_RATIO = 1.25;
    private static final double TEXT_RATIO = 0.7;
    private static final int SSH_SECONDS = 55;
    private static final int ABANDON_SECONDS = 20;
    private static final String[] BESIDE_PEER = {"Case", "PixStack", "Dire Wolf, at once", "after XID", "Ratio"};

    private final Settings settings;
    private final Cases cases;
    private final LinkRows links;
    private final Findings findings;

    Parts(Settings settings, Cases cases, LinkCases linkCases, Findings findings) {
        this.settings = settings;
        this.cases = cases;
        this.links = new LinkRows(settings, linkCases);
        this.findings = findings;
    }

    Runnable queue(String part) {
        List<Supplier<Row>> rows = new ArrayList<>();
        List<Channel> channels = settings.channels();
        return switch (part) {
            case "fetch" -> {
                for (Channel channel : channels) {
                    for (Content content : settings.contents) {
                        rows.add(besidePeer(channel, content, content == Content.TEXT ? TEXT_RATIO : RANDOM_RATIO));
                    }
                }
                yield table(rows, "A file of 20 KB at 9600 or 5 KB at 1200", BESIDE_PEER);
            }
            case "ports" -> {
                for (int rate : settings.rates) {
                    settings.contents.forEach(content -> rows.add(ports(new Channel(rate, 2, 0), content)));
                }
                yield table(rows, "The file through ports, as an ordinary user", "Case", "ports", "tun", "Ratio");
            }
            case "loss" -> {
                for (int rate : settings.rates) {
                    rows.add(besidePeer(new Channel(rate, 2, LOSS_PERCENT), Content.RANDOM, 1));
                }
                yield table(rows, "The same with frames lost", BESIDE_PEER);
            }
            case "quick" -> {
                channels.forEach(channel -> rows.add(quick(channel)));
                yield table(rows, "Random bytes with quick TNC timing", "Case", "Quick", "Default", "Ratio");
            }
            case "ssh" -> {
                channels.stream()
                        .filter(channel -> channel.hops() == (channel.rate() == Channel.FAST ? 2 : 1))
                        .forEach(channel -> rows.add(ssh(channel)));
                yield table(rows, "ssh HOST uname", "Case", "Time");
            }
            case "abandon" -> {
                channels.forEach(channel -> rows.add(abandon(channel)));
                yield table(rows, "From killing curl to the end of the last frame", "Case", "Time");
            }
            case "link" ->
                table(
                        links.transfers(),
                        "20 KB over an AX.25 link with Dire Wolf",
                        "Case",
                        "With PixStack",
                        "Dire Wolf to itself",
                        "Ratio");
            case "mesh-link" ->
                table(links.acrossMesh(), "5 KB between AGW clients, from a cold start", "Case", "Time");
            case "call" ->
                table(
                        links.calls(),
                        "Connecting to Dire Wolf",
                        "Case",
                        "From a mesh node",
                        "From a plain node",
                        "Delay");
            case Settings.PAT -> table(links.pat(), "Pat sends an attachment of 5 KB", "Case", "pat connect");
            default -> {
                channels.forEach(channel -> rows.add(ping(channel)));
                yield table(rows, "Ping's round trip", "Case", "Quiet channel", "Beside a download");
            }
        };
    }

    private Supplier<Row> besidePeer(Channel channel, Content content, double most) {
        String name = channel.label() + ", " + content.label();
        Supplier<Samples> ours = cases.fetch(channel, content);
        if (!settings.peer) {
            return () -> new Row(List.of(name, ours.get().summary(), "", "", ""), List.of());
        }
        Supplier<Samples> atOnce = cases.connectedMode(channel, false);
        Supplier<Samples> afterXID = cases.connectedMode(channel, true);
        return () -> {
            double ratio = ours.get().median()
                    / Math.min(atOnce.get().median(), afterXID.get().median());
            return new Row(
                    List.of(
                            name,
                            ours.get().summary(),
                            atOnce.get().summary(),
                            afterXID.get().summary(),
                            Samples.text(ratio)),
                    List.of(new Verdict(
                            ratio <= most, name + " in at most " + most + " times Dire Wolf's better time")));
        };
    }

    private Supplier<Row> ports(Channel channel, Content content) {
        String name = channel.label() + ", " + content.label();
        return noSlower(
                name,
                cases.fetchThroughPorts(channel, content),
                cases.fetch(channel, content),
                name + " is no slower through ports than through tun");
    }

    private Supplier<Row> quick(Channel channel) {
        return noSlower(
                channel.label(),
                cases.quickFetch(channel),
                cases.fetch(channel, Content.RANDOM),
                channel.label() + " is no slower with quick timing");
    }

    private static Supplier<Row> noSlower(String name, Supplier<Samples> one, Supplier<Samples> usual, String target) {
        return () -> {
            double ratio = one.get().median() / usual.get().median();
            return new Row(
                    List.of(name, one.get().summary(), usual.get().summary(), Samples.text(ratio)),
                    List.of(new Verdict(ratio <= 1, target)));
        };
    }

    private Supplier<Row> ssh(Channel channel) {
        return channel.rate() == Channel.FAST
                ? within(channel, cases.ssh(channel), SSH_SECONDS, "in at most " + SSH_SECONDS + " s")
                : within(channel, cases.ssh(channel), Double.MAX_VALUE, "succeeds");
    }

    private Supplier<Row> abandon(Channel channel) {
        return within(channel, cases.abandon(channel), ABANDON_SECONDS, "is quiet within " + ABANDON_SECONDS + " s");
    }

    private Supplier<Row> ping(Channel channel) {
        Supplier<Samples> quiet = cases.quietPing(channel);
        Supplier<Samples> busy = cases.busyPing(channel);
        return () -> new Row(
                List.of(channel.label(), quiet.get().summary(), busy.get().summary()), List.of());
    }

    private static Supplier<Row> within(Channel channel, Supplier<Samples> times, double most, String target) {
        return () -> new Row(
                List.of(channel.label(), times.get().summary()),
                List.of(new Verdict(times.get().median() <= most, channel.label() + " " + target)));
    }

    private Runnable table(List<Supplier<Row>> queued, String title, String... columns) {
        return () -> {
            List<Row> rows = queued.stream().map(Supplier::get).toList();
            findings.table(title, columns);
            rows.forEach(row -> findings.row(row.cells().toArray(String[]::new)));
            rows.forEach(row -> row.verdicts().forEach(verdict -> findings.judge(verdict.met(), verdict.target())));
        };
    }
}
