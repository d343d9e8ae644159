package io.pixstack.api;

/** One path to one peer. */
public interface Session extends Component {
    /** Sends a message, which the session may change. One that cannot be sent is a counted drop. */
    void xPush(Message message);
}
