package io.pixstack.it.report;

import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.observe.NodeView;
import io.pixstack.web.PacedNetwork;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** A lab for the live page in which time passes when the test says so, and otherwise only enough to answer the page. */
final class HeldLab implements PacedNetwork, AutoCloseable {
    private static final Duration MOMENT = Duration.ofMillis(100);

    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Lab lab;

    HeldLab(Path file) {
        lab = CompletableFuture.supplyAsync(() -> Lab.load(file), thread).join();
    }

    void with(Consumer<Lab> step) {
        CompletableFuture.runAsync(() -> step.accept(lab), thread).join();
    }

    void runFor(Duration time) {
        with(each -> each.runFor(time));
    }

    @Override
    public String title() {
        return "lab.yaml";
    }

    @Override
    public List<String> stations() {
        return lab.spec().nodes().stream().map(NodeSpec::name).toList();
    }

    @Override
    public void execute(Runnable task) {
        thread.execute(() -> {
            task.run();
            lab.runFor(MOMENT);
        });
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
        return false;
    }

    @Override
    public void close() {
        with(Lab::close);
        thread.shutdown();
    }
}
