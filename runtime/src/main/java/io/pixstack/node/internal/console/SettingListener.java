package io.pixstack.node.internal.console;

import io.pixstack.api.config.Option;
import io.pixstack.node.observe.NodeView;

/** Learns of each option that {@code set} changes. */
public interface SettingListener {
    <T> void changed(NodeView.Part part, Option<T> option, T value);
}
