package io.pixstack.ax25;

import io.pixstack.api.Message;
import java.util.HexFormat;

/** Messages written as hexadecimal, with spaces anywhere. */
final class Hex {
    private Hex() {}

    static Message message(String hex) {
        return Message.of(HexFormat.of().parseHex(compact(hex)));
    }

    static String compact(String hex) {
        return hex.replace(" ", "");
    }
}
