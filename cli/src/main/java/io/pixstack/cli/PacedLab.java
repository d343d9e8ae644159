package io.pixstack.cli;

import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.Pacer;
import io.pixstack.node.lab.report.Story;
import io.pixstack.node.observe.NodeView;
import io.pixstack.web.PacedNetwork;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** {@code lab --web}: a lab that keeps pace with the real clock, as the live page sees it. */
final class PacedLab implements PacedNetwork {
    /** The story's limits on lines begin again this often, or a long run would fall silent. */
    private static final Duration CHAPTER = Duration.ofMinutes(1);

    private final Lab lab;
    private final String title;
    private final List<String> stations;
    private final Pacer pacer;

    PacedLab(Lab lab, String title) {
        this.lab = lab;
        this.title = title;
        stations = lab.spec().nodes().stream().map(NodeSpec::name).toList();
        pacer = new Pacer(lab);
    }

    /** Runs until {@link #stop}, or until the end if there is one. */
    void run(Optional<Duration> end, Story story) {
        while (true) {
            Duration left = end.map(time -> time.minus(lab.elapsed())).orElse(Duration.ofDays(1));
            boolean last = left.compareTo(CHAPTER) <= 0;
            if (!pacer.runFor(last ? left : CHAPTER) || last) {
                return;
            }
            story.startAfresh();
        }
    }

    void stop() {
        pacer.stop();
    }

    @Override
    public String title() {
        return title;
    }

    @Override
    public List<String> stations() {
        return stations;
    }

    @Override
    public void execute(Runnable task) {
        pacer.execute(task);
    }

    @Override
    public Optional<NodeView> view(String station) {
        return lab.isRunning(station) ? Optional.of(lab.view(station)) : Optional.empty();
    }

    @Override
    public NodeConsole console(String station) {
        return lab.console(station);
    }

    @Override
    public void setPower(String station, boolean on) {
        if (on) {
            lab.start(station);
        } else {
            lab.stop(station);
        }
    }

    @Override
    public boolean isBehind() {
        return pacer.isBehind();
    }
}
