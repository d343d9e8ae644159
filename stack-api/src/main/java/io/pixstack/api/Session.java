package io.pixstack.api;

/** One path to one peer. */
public interface Session extends Component {
    /** Sends a message, which the session may change. One that cannot be sent is a counted drop. */
    void xPush(Message message);

    /**
     * Returns false while the queue behind this session is full. A push is still allowed then, but waits long or is
     * dropped. A session with no queue behind it is always writable.
     */
    default boolean isWritable() {
        return xControl(Controls.WRITABLE).orElse(true);
    }

    /**
     * Has a task run once, as an event of its own, when this session next has room. Returns false, and never runs the
     * task, if it has room now. Another sender may take the room first, so the task should ask again.
     */
    default boolean whenWritable(Runnable task) {
        return xControl(Controls.WHEN_WRITABLE.with(task)).orElse(false);
    }
}
