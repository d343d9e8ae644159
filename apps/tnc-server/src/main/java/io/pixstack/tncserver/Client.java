package io.pixstack.tncserver;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a server's protocol does for one program. Its {@link ClientSocket} calls it. */
interface Client {
    /** Returns whether it has room for another frame. If not, it calls {@link ClientSocket#wake} once it has. */
    boolean hasRoom();

    /** Takes at least one byte, and at most the rest of one frame. */
    void take(ByteBuffer input);

    boolean isInsideFrame();

    /** Returns the next frame for the program, if there is one. It calls {@link ClientSocket#wake} when one may have come. */
    @Nullable
    ByteBuffer nextOutput();

    /** Returns whether room depends on the program or a distant station, and so may never come. */
    boolean isHeldUp();

    /** Gives up all that the program held. It is called once, and nothing is taken afterwards. */
    void end();

    /** Returns whether frames that it sent have yet to go on the air, which they do even after its end. */
    boolean hasFramesWaiting();

    /** Returns its row in the server's table. */
    List<Object> row();

    /** Learns that the program has gone while its frames still wait for the channel, and frees all else that it had. */
    default void vanished() {}
}
