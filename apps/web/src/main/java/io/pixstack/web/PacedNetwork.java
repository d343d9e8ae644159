package io.pixstack.web;

import io.pixstack.node.NodeConsole;
import io.pixstack.node.observe.NodeView;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

/**
 * Simulated stations that keep pace with the real clock, as the {@link LivePage} needs them. The page calls {@link
 * #title}, {@link #stations} and {@link #execute} from any thread, and the rest only from the tasks that it has given.
 */
public interface PacedNetwork extends Executor {
    String title();

    /** Returns the stations' names, of which there is at least one. They do not change. */
    List<String> stations();

    /** Runs a task soon, on the thread that runs the stations. */
    @Override
    void execute(Runnable task);

    /** Returns a station's view, unless it is switched off. */
    Optional<NodeView> view(String station);

    /** Returns the console of a station that is on. */
    NodeConsole console(String station);

    void setPower(String station, boolean on);

    /** Returns whether the simulation is too heavy to keep pace. */
    boolean isBehind();
}
