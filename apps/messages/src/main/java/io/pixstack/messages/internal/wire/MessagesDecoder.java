package io.pixstack.messages.internal.wire;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.api.util.Text;
import java.security.Key;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Describes the packets of {@code messages}, on AX.25 and in UDP. */
public final class MessagesDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return List.of(PIDClaim.key(PacketFormat.PID.pid()), Key.udpPort(PacketFormat.UDP_PORT));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        byte[] bytes = packet.toBytes();
        Optional<String> words = Piece.read(bytes)
                .map(piece -> String.format(
                        Locale.ROOT, "piece %d of %d of %08x", piece.index() + 1, piece.count(), piece.check()))
                .or(() -> PacketFormat.read(bytes).map(MessagesDecoder::describe));
        out.describe(
                "MSG " + words.orElse(PacketFormat.hasOtherVersion(bytes) ? "of an unknown version" : "malformed"));
        if (words.isEmpty() || Piece.read(bytes).isPresent()) {
            out.data(packet);
        }
    }

    private static String describe(PacketFormat.Signed signed) {
        Packet packet = signed.packet();
        String parties = (signed.sender() == null ? "" : " by " + signed.sender())
                + (packet.origin().isNobody() ? "" : " from " + packet.origin())
                + (packet.to().isNobody() ? "" : " to " + packet.to());
        if (packet.body() instanceof Packet.Mail mail) {
            return "mail" + parties + describe(mail.letter());
        } else if (packet.body() instanceof Packet.Deposit deposit) {
            return "deposit" + parties + describe(deposit.letter());
        } else if (packet.body() instanceof Packet.Bulletin bulletin) {
            return "bulletin" + parties + " round " + bulletin.round() + describe(bulletin.letter());
        } else if (packet.body() instanceof Packet.Receipt receipt) {
            return "receipt" + parties + " " + receipt.id() + ": " + receipt.status();
        } else if (packet.body() instanceof Packet.HeldReceipt receipt) {
            return "held receipt" + parties + " " + receipt.id();
        }
        return "hello" + parties;
    }

    private static String describe(Letter letter) {
        return " " + letter.id() + " floor " + letter.floor() + " lifetime " + Text.duration(letter.lifetime())
                + (letter.resumed() ? " resumed" : "") + ": " + letter.text();
    }
}
