package io.pixstack.tncserver;

import io.pixstack.api.Message;
import io.pixstack.ax25.SharedChannel;
import java.util.ArrayDeque;
import java.util.Queue;

/** One client's frames on their way to one channel. They wait here while the channel's queue is full. */
final class ChannelShare {
    private final SharedChannel.User user;
    private final Runnable onRoom;
    private final Queue<Message> held = new ArrayDeque<>();
    private boolean awaitingRoom;
    private boolean closing;

    ChannelShare(SharedChannel channel, SharedChannel.Monitor monitor, Runnable onRoom) {
        this.onRoom = onRoom;
        user = channel.join(monitor);
    }

    /** Keeps a frame until it can go. The caller bounds {@link #held}. */
    void send(Message frame) {
        held.add(frame);
        release();
    }

    int held() {
        return held.size();
    }

    /** Returns how many frames have yet to depart. */
    int waiting() {
        return held.size() + user.waiting();
    }

    /** Leaves the channel, once it has taken the frames that are still held. */
    void close() {
        closing = true;
        release();
    }

    private void release() {
        while (!awaitingRoom && !held.isEmpty()) {
            if (user.hasRoomOrElse(this::resume)) {
                user.send(held.remove());
            } else {
                awaitingRoom = true;
            }
        }
        if (closing && held.isEmpty()) {
            user.close();
        }
    }

    private void resume() {
        awaitingRoom = false;
        release();
        onRoom.run();
    }
}
