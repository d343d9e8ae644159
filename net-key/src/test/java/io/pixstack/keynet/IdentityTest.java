package io.pixstack.keynet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdentityTest {
    private static final SecureRandom RANDOM = new SecureRandom();

    @Test
    void aSeedGivesThePublicKeyOfRFC8032() {
        Identity identity = new Identity(
                HexFormat.of().parseHex("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"));

        assertThat(identity.publicKey)
                .asHexString()
                .isEqualToIgnoringCase("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a");
    }

    @Test
    void theTextIsBech32m() {
        assertThat(Bech32.encode("a", new byte[0])).isEqualTo("a1lqfn3a");
    }

    @Property(tries = 500, seed = "1")
    void anAddressSurvivesItsTextAndNoTypingErrorDoes(@ForAll long high, @ForAll long low, @ForAll long seed) {
        KeyAddress address = new KeyAddress(high, low);
        assertThat(KeyAddress.parse(address.toString().toUpperCase(Locale.ROOT)))
                .isEqualTo(address);

        Random random = new Random(seed);
        char[] text = address.toString().toCharArray();
        int at = random.nextInt(4, text.length);
        text[at] = text[at] == 'q' ? 'p' : 'q';
        assertThatThrownBy(() -> KeyAddress.parse(new String(text))).hasMessageContaining("typing error");
        assertThatThrownBy(() -> KeyAddress.parse(address.toString().substring(0, at)))
                .hasMessageContaining("typing error");
    }

    @Test
    void theFileIsMadeOnceForItsOwnerAlone(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("keys/hilltop.key");
        byte[] seed = IdentityFile.open(file, RANDOM);

        assertThat(IdentityFile.open(file, RANDOM)).isEqualTo(seed);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(file.getParent().toFile().list()).containsExactly("hilltop.key");
        Files.writeString(file, "\ufeff" + Files.readString(file).replace("\n", " \r\n"));
        assertThat(IdentityFile.open(file, RANDOM)).isEqualTo(seed);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
        assertThatThrownBy(() -> IdentityFile.open(file, RANDOM)).hasMessageContaining("chmod 600");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "(?s).*||:1: this identity is damaged",
                "identity 1|identity 2|:1: this identity has version 2",
                "secret ..|'\n\nsecret'|:5: this identity is damaged",
                "secret ..|secret|:3: this identity is damaged",
                "secret .{16}|secret 0123456789abcdef|does not fit its address"
            })
    void aDamagedFileIsRefusedAndLeftAsItIs(String part, String replacement, String message, @TempDir Path folder)
            throws IOException {
        Path file = folder.resolve("hilltop.key");
        IdentityFile.open(file, RANDOM);
        String damaged = Files.readString(file).replaceFirst(part, Objects.toString(replacement, ""));
        Files.writeString(file, damaged);

        assertThatThrownBy(() -> IdentityFile.open(file, RANDOM))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("hilltop.key", message);
        assertThat(file).hasContent(damaged);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void anIdentitySurvivesBeingPastedAndSavedAgain(String encoding, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("hilltop.key");
        byte[] seed = IdentityFile.open(file, RANDOM);
        String text = Files.readString(file);

        for (String end : List.of("\r", "\r\r\n", "\u00a0\n\n  ")) {
            Files.write(file, ("\ufeff" + text.replace(' ', '\u00a0').replace("\n", end)).getBytes(encoding));

            assertThat(IdentityFile.open(file, RANDOM)).isEqualTo(seed);
        }
    }
}
