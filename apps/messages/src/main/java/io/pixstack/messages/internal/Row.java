package io.pixstack.messages.internal;

import io.pixstack.messages.TextMessage;
import java.time.Instant;

/** A message as programs and tables see it. */
record Row(long id, Instant time, String from, String to, String text, TextMessage.State state, String detail)
        implements TextMessage {}
