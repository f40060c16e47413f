package dev.signmill.keystore;

import static dev.signmill.keystore.KeyKind.HD;
import static dev.signmill.keystore.KeyKind.SINGLE;
import static dev.signmill.keystore.KeyPolicy.DEFAULT;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.Stores.assertSigns;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.writing.StoreWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The life of keys in an open store. */
class KeyStoreTest {
    private static final KeyPolicy EXPORTABLE = DEFAULT.withExportable(true);

    @TempDir
    Path folder;

    private KeyStore store;

    @BeforeEach
    void create() {
        store = KeyStore.create(folder, TestWrapper.FIRST);
    }

    @AfterEach
    void close() {
        store.close();
    }

    private void reopen() {
        store.close();
        store = KeyStore.open(folder, TestWrapper.FIRST);
    }

    @Test
    void aListingGoesOnAfterAnyName() {
        List.of("a", "b", "b1", "b2", "c", "é").forEach(name -> store.generate(name, SINGLE, DEFAULT));
        assertThat(store.list("", "b").map(KeyInfo::name)).containsExactly("b1", "b2", "c", "é");
        assertThat(store.list("b", "a").map(KeyInfo::name)).containsExactly("b", "b1", "b2");
        assertThat(store.list("b", "b10").map(KeyInfo::name)).containsExactly("b2");
        assertThat(store.list("b", "c")).isEmpty();
        assertThat(store.list("", "e\u0301")).isEmpty();
    }

    @Test
    void theVersionChangesWithTheKeysEvenIfTheirNumberDoesNot() {
        store.generate("a", SINGLE, DEFAULT);
        try (KeyStore signer = KeyStore.openReadOnly(folder, TestWrapper.FIRST)) {
            long first = signer.version();
            signer.refresh();
            assertThat(signer.version()).isEqualTo(first);
            store.generate("b", SINGLE, DEFAULT);
            signer.refresh();
            long second = signer.version();
            store.delete("b");
            store.generate("c", SINGLE, DEFAULT);
            signer.refresh();
            assertThat(List.of(first, second, signer.version())).doesNotHaveDuplicates();
        }
    }

    @Test
    void keysOfEveryKindAndPolicySurviveReopening() {
        KeyPolicy narrow = DEFAULT.withSchemes(Set.of(Scheme.ECDSA, Scheme.TAPROOT));
        List<KeyInfo> keys = List.of(
                store.generate("a", SINGLE, DEFAULT),
                store.generate("b", HD, narrow),
                store.importKey("c", SigningKey.of(Scalar.minusOne()), KeyKind.UNCOMPRESSED, EXPORTABLE),
                store.importKey("d", SigningKey.of(Scalar.one()), SINGLE, EXPORTABLE));
        reopen();
        assertThat(store.list("")).containsExactlyElementsOf(keys);
        keys.forEach(key -> assertSigns(store, key));
        assertThat(store.exportKey(KeyRef.of("c")).secret()).isEqualTo(Scalar.minusOne());
        assertThat(store.find("d").orElseThrow().publicKey()).isEqualTo(NonZeroPoint.G);
        assertThat(store.find("e")).isEmpty();
        Stores.assertSound(store, 4);
    }

    @Test
    void aNameIsNeverOverwritten() {
        KeyInfo first = store.generate("hot-3", SINGLE, DEFAULT);
        assertRefused(Reason.ALREADY_EXISTS, () -> store.generate("hot-3", HD, DEFAULT));
        assertRefused(
                Reason.ALREADY_EXISTS, () -> store.importKey("hot-3", SigningKey.of(Scalar.one()), SINGLE, DEFAULT));
        assertRefused(Reason.ALREADY_EXISTS, () -> store.generateSeries("hot", 3, SINGLE, DEFAULT, made -> {}));
        assertThat(store.list("")).containsExactly(first);
        store.generateSeries("hot", 2, HD, DEFAULT, made -> assertThat(made).hasSize(2));
        assertThat(store.size()).isEqualTo(3);
        assertThatIllegalStateException()
                .isThrownBy(() ->
                        store.generateSeries("own", 1, HD, DEFAULT, made -> store.generate("own-2", HD, DEFAULT)));
    }

    @Test
    void namesAreTextInOneUnicodeForm() {
        KeyInfo key = store.generate("cafe\u0301 \"\u70ed\" \ud83d\udd11", SINGLE, DEFAULT);
        assertThat(key.name()).startsWith("caf\u00e9");
        assertThat(store.find("cafe\u0301 \"\u70ed\" \ud83d\udd11")).contains(key);
        assertRefused(Reason.ALREADY_EXISTS, () -> store.generate(key.name(), SINGLE, DEFAULT));
        store.generate("?", SINGLE, DEFAULT);
        store.generate("n".repeat(200), HD, DEFAULT);
        for (String bad : List.of("", " a", "a\n", "a\u001b[2J", "\u202egnp", "\ud83d", "\ufffd", "n".repeat(201))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> store.generate(bad, SINGLE, DEFAULT))
                    .withMessageMatching("[ -~]*cannot be a key name[ -~]*");
            assertThat(store.find(bad)).isEmpty();
        }
    }

    @Test
    void aSecretGivenAsANameIsNotRepeated() {
        String secret = "4c0883a69102937d6231471b5dbb6204fe5129617082792ae468d01a3f362318";
        assertThat(assertRefused(Reason.UNKNOWN_KEY, () -> store.disable(secret)))
                .hasMessageNotContaining("4c08");
        assertThat(assertRefused(Reason.UNKNOWN_KEY, () -> store.delete("hott")))
                .hasMessage("no key named 'hott'");
    }

    @Test
    void aSeriesIsReportedOnlyOnceItCanBeReadFromDisk() {
        List<KeyInfo> made = new ArrayList<>();
        store.generateSeries("deposit", StoreWriter.BULK + 5, SINGLE, DEFAULT, durable -> {
            made.addAll(durable);
            try (KeyStore other = KeyStore.openReadOnly(folder, TestWrapper.FIRST)) {
                assertThat(other.size()).isEqualTo(made.size());
            }
        });
        store.generate("deposiu", SINGLE, DEFAULT);
        assertThat(made.get(made.size() - 1).name()).isEqualTo("deposit-" + (StoreWriter.BULK + 5));
        assertThat(made.stream()
                        .map(KeyInfo::toString)
                        .map(text -> text.split(", ", -1)[1])
                        .distinct())
                .hasSameSizeAs(made);
        assertThat(Set.copyOf(store.list("deposit-").toList()).equals(Set.copyOf(made)))
                .isTrue();
        assertThat(store.list("deposit-1638").map(KeyInfo::name)).hasSize(11).isSorted();
    }

    @Test
    void keysAreFoundByPublicKey() {
        SigningKey key = SigningKey.of(Scalar.one());
        KeyInfo first = store.importKey("first", key, SINGLE, DEFAULT);
        KeyInfo second = store.importKey("second", key, SINGLE, EXPORTABLE);
        store.importKey("same x", SigningKey.of(Scalar.minusOne()), SINGLE, DEFAULT);
        assertThat(store.find(NonZeroPoint.G)).containsExactly(first, second);
        store.delete("first");
        assertThat(store.find(NonZeroPoint.G)).containsExactly(second);
        Stores.assertSound(store, 2);
    }

    @Test
    void policyAndStateAreEnforcedOnCachedKeysAndChildrenToo() {
        store.generate("hd", HD, DEFAULT.withSchemes(Set.of(Scheme.SCHNORR)));
        KeyRef child = KeyRef.of("hd", "0/1");
        try (KeyLease lease = store.lease(child)) {
            assertThat(lease.key(Scheme.SCHNORR).publicKey()).isEqualTo(lease.publicKey());
            assertRefused(Reason.NOT_PERMITTED, () -> lease.key(Scheme.ECDSA));
            assertThat(store.leaseIfCached(child)).isPresent();
            assertThat(store.disable("hd").isEnabled()).isFalse();
            assertThat(lease.isCurrent()).isFalse();
        }
        assertThat(store.leaseIfCached(child)).isEmpty();
        reopen();
        assertRefused(Reason.KEY_DISABLED, () -> store.lease(child).key(Scheme.SCHNORR));
        store.enable("hd");
        assertThat(store.lease(child).key(Scheme.SCHNORR)).isNotNull();
        store.delete("hd");
        assertRefused(Reason.UNKNOWN_KEY, () -> store.lease(child).key(Scheme.SCHNORR));
    }

    @Test
    void onlyAnEnabledExportableKeyLeaves() {
        store.generate("kept", HD, DEFAULT);
        store.generate("free", SINGLE, EXPORTABLE);
        assertRefused(Reason.NOT_PERMITTED, () -> store.exportKey(KeyRef.of("kept")));
        assertRefused(Reason.NOT_PERMITTED, () -> store.exportKey(KeyRef.of("kept", "0'")));
        assertRefused(Reason.NOT_PERMITTED, () -> store.exportExtendedKey(KeyRef.of("kept")));
        assertThat(store.extendedPublicKey(KeyRef.of("kept", "0'"))).hasSize(74);
        assertRefused(Reason.NOT_PERMITTED, () -> store.extendedPublicKey(KeyRef.of("free")));
        assertRefused(Reason.NOT_PERMITTED, () -> store.exportKey(KeyRef.of("free", "0")));

        store.exportKey(KeyRef.of("free")).wipe();
        assertSigns(store, store.find("free").orElseThrow());
        store.disable("free");
        assertRefused(Reason.KEY_DISABLED, () -> store.exportKey(KeyRef.of("free")));
    }

    @Test
    void oneBadKeyDoesNotFailABulkLease() {
        KeyInfo good = store.generate("good", SINGLE, DEFAULT);
        List<KeyLease> leases = store.leaseAll(List.of(KeyRef.of("gone"), KeyRef.of("good"), KeyRef.of("good", "1")));
        assertRefused(Reason.UNKNOWN_KEY, leases.get(0)::info);
        assertThat(leases.get(1).info()).isEqualTo(good);
        assertRefused(Reason.NOT_PERMITTED, leases.get(2)::publicKey);
    }

    @Test
    void closingWipesTheCache() {
        store.generate("key", SINGLE, DEFAULT);
        SigningKey cached;
        try (KeyLease lease = store.lease(KeyRef.of("key"))) {
            cached = lease.key(Scheme.ECDSA);
        }
        store.close();
        assertThatIllegalStateException().isThrownBy(cached::secret).withMessageContaining("wiped");
    }
}
