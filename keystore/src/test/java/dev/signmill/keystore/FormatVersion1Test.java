package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store and a backup that version 1 wrote. Every later release must open them: never write them again. */
class FormatVersion1Test {
    private static final Path FIXTURES = Path.of("src/test/fixtures/v1");

    @TempDir
    Path temp;

    private final Passphrase passphrase = Passphrase.of("fixture passphrase".toCharArray());

    @Test
    void theStoreOpens() throws Exception {
        checkAndChange(Stores.copy(FIXTURES.resolve("store"), temp));
    }

    @Test
    void theBackupRestores() {
        KeyStore.restore(FIXTURES.resolve("backup"), temp, passphrase, QUIETLY);
        checkAndChange(temp);
    }

    private void checkAndChange(Path folder) {
        try (KeyStore store = KeyStore.open(folder, passphrase)) {
            Set<Scheme> all = Set.of(Scheme.values());
            assertThat(store.list(""))
                    .extracting(
                            KeyInfo::name,
                            KeyInfo::kind,
                            key -> key.policy().schemes(),
                            key -> key.policy().isExportable(),
                            KeyInfo::isEnabled)
                    .containsExactly(
                            tuple("caf\u00e9", KeyKind.UNCOMPRESSED, Set.of(Scheme.ECDSA), false, true),
                            tuple("disabled", KeyKind.SINGLE, Set.of(Scheme.SCHNORR), false, false),
                            tuple("hd", KeyKind.HD, Set.of(Scheme.TAPROOT), true, true),
                            tuple("single", KeyKind.SINGLE, all, true, true));
            NonZeroScalar secret = NonZeroScalar.fromUnsignedInt(0x01020304);
            assertThat(store.exportKey(KeyRef.of("single")).secret()).isEqualTo(secret);
            assertThat(store.find(NonZeroPoint.G.multiply(secret)))
                    .extracting(KeyInfo::name)
                    .containsExactly("single");
            assertThat(store.exportExtendedKey(KeyRef.of("hd")).toBytes())
                    .isEqualTo(ExtendedKey.fromSeed(new byte[16])
                            .derive(KeyPath.parse("1/2'"))
                            .toBytes());
            store.generate("new", KeyKind.SINGLE, KeyPolicy.DEFAULT);
            Stores.assertSound(store, 5);
        }
    }
}
