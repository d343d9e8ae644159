package io.pixstack.api;

/** Shows a bottom layer's frames to whoever monitors the stack. While nobody does, it costs one test. */
public final class Tap {
    /** Is shown frames, on the stack's thread. */
    @FunctionalInterface
    public interface Listener {
        /**
         * Takes a view of a frame, which is borrowed.
         *
         * @param linkType its format, as capture files number them
         */
        void frame(Scope scope, int linkType, boolean sent, Message frame);
    }

    private final NetworkStack stack;
    private final Scope scope;
    private final int linkType;

    Tap(NetworkStack stack, Scope scope, int linkType) {
        this.stack = stack;
        this.scope = scope;
        this.linkType = linkType;
    }

    public void sent(Message frame) {
        if (stack.isTapped()) {
            stack.show(scope, linkType, true, frame);
        }
    }

    public void received(Message frame) {
        if (stack.isTapped()) {
            stack.show(scope, linkType, false, frame);
        }
    }
}
