package dev.signmill.keystore;

import static dev.signmill.keystore.Stores.QUIETLY;
import static dev.signmill.keystore.Stores.assertRefused;
import static dev.signmill.keystore.Stores.assertSigns;
import static dev.signmill.keystore.Stores.assertSound;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.testing.Jvm;
import dev.signmill.testing.SoftHsm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.AuthProvider;
import java.security.Provider;
import java.security.Security;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** On SoftHSM2. A login is a whole process's, so each step has a JVM of its own. */
@Timeout(180)
class Pkcs11WrapperTest {
    private static final String PIN = "p\u00efn \u20ac 7391";
    private static final byte[] CONTEXT = "a store".getBytes(US_ASCII);
    private static final byte[] DATA_KEY = "thirty-two bytes that are a key.".getBytes(US_ASCII);

    @TempDir
    Path here;

    private void inOwnProcesses(String... steps) throws Exception {
        SoftHsm hsm = new SoftHsm(here);
        hsm.newToken(here.resolve("token"), PIN);
        hsm.newToken(here.resolve("other"), PIN);
        for (String step : steps) {
            hsm.run(Jvm.command(List.of("-XX:TieredStopAtLevel=1"), Steps.class.getName(), here, step));
        }
    }

    @Test
    void aStoreMovesToATokenAndALaterProcessRestoresSalvagesAndMovesItBack() throws Exception {
        inOwnProcesses("moveToTheToken", "useItAndMoveBack");
    }

    @Test
    void whatIsWrongIsRefusedByItsCause() throws Exception {
        inOwnProcesses("refusals");
    }

    @Test
    void aBadConfigurationIsNamedAndNeverQuoted() {
        for (String text : List.of("hunter2", "", "library = hunter2.so", "slot = hunter2", "--hunter2\n\u0000")) {
            assertThat(assertRefused(Reason.IO, () -> Pkcs11Wrapper.open(text, "k", new char[0])))
                    .hasMessageContaining("library")
                    .hasMessageNotContaining("hunter2")
                    .hasNoCause();
        }
        String missing = "library = " + here.resolve("none.so");
        assertThat(assertRefused(Reason.IO, () -> Pkcs11Wrapper.open(missing, "k", new char[0])))
                .hasMessageContaining("none.so does not exist");
        for (String label : List.of("", "\u00e9", "a\nb", "x".repeat(256))) {
            assertThatIllegalArgumentException().isThrownBy(() -> Pkcs11Wrapper.open(missing, label, new char[0]));
        }
    }

    static final class Steps {
        private final Path here;
        private final Path folder;
        private final String token;
        private final char[] pin = PIN.toCharArray();

        private Steps(Path here) throws Exception {
            this.here = here;
            folder = here.resolve("store");
            token = Files.readString(here.resolve("token"));
        }

        public static void main(String[] args) throws Exception {
            Steps steps = new Steps(Path.of(args[0]));
            switch (args[1]) {
                case "moveToTheToken" -> steps.moveToTheToken();
                case "useItAndMoveBack" -> steps.useItAndMoveBack();
                default -> steps.refusals();
            }
        }

        private void moveToTheToken() {
            KeyInfo key = Stores.create(folder, 3).get(0);
            Pkcs11Wrapper wrapper = Pkcs11Wrapper.create(token, "hot", pin);
            assertThat(assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.open(folder, wrapper)))
                    .hasMessageContaining("not a PKCS #11 token");
            try (KeyStore writer = KeyStore.open(folder, TestWrapper.FIRST)) {
                writer.changeWrapper(wrapper);
                try (KeyStore signer = KeyStore.openReadOnly(folder, wrapper)) {
                    writer.rekey(QUIETLY);
                    signer.refresh();
                    assertSigns(signer, key);
                }
                writer.backup(here.resolve("backup"), QUIETLY);
            }
        }

        private void useItAndMoveBack() throws Exception {
            assertRefused(Reason.ALREADY_EXISTS, () -> Pkcs11Wrapper.create(token, "hot", pin));
            Pkcs11Wrapper wrapper = Pkcs11Wrapper.open(token, "hot", pin);
            assertThat(assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.open(folder, Passphrase.of(pin))))
                    .hasMessageContaining("a PKCS #11 token guards");
            Pkcs11Wrapper namesake = Pkcs11Wrapper.create(Files.readString(here.resolve("other")), "hot", pin);
            assertThat(assertRefused(Reason.WRONG_PASSPHRASE, () -> KeyStore.open(folder, namesake)))
                    .hasMessageContaining("wrong token key");

            KeyStore.restore(here.resolve("backup"), here.resolve("restored"), wrapper, QUIETLY);
            KeyStore.salvage(folder, here.resolve("salvaged"), wrapper, new SalvageListener() {
                @Override
                public void lost(String name) {
                    throw new AssertionError(name);
                }

                @Override
                public boolean keepsDoubtful(KeyInfo key) {
                    throw new AssertionError(key);
                }
            });
            for (String name : List.of("store", "restored", "salvaged")) {
                try (KeyStore store = KeyStore.open(here.resolve(name), wrapper)) {
                    store.changeWrapper(TestWrapper.FIRST);
                }
                try (KeyStore store = KeyStore.openReadOnly(here.resolve(name), TestWrapper.FIRST)) {
                    assertSound(store, 3);
                }
            }
        }

        private void refusals() throws Exception {
            assertThat(assertRefused(
                            Reason.WRONG_PASSPHRASE, () -> Pkcs11Wrapper.create(token, "a", "hunter2".toCharArray())))
                    .hasMessageContaining("CKR_PIN_INCORRECT")
                    .hasMessageNotContaining("hunter2");
            assertThat(assertRefused(Reason.IO, () -> Pkcs11Wrapper.open(token, "a", new char[0])))
                    .hasMessageContaining("give its PIN");
            assertThat(assertRefused(Reason.IO, () -> Pkcs11Wrapper.open(token.replaceAll("= \\d+", "= 77"), "a", pin)))
                    .hasMessageContaining("CKR_SLOT_ID_INVALID");
            assertThat(assertRefused(Reason.WRONG_PASSPHRASE, () -> Pkcs11Wrapper.open(token, "a", pin)))
                    .hasMessageContaining("no AES key 'a'");

            String lax = "name = lax\n" + token
                    + "attributes(*,*,*) = {\nCKA_SENSITIVE=false\nCKA_EXTRACTABLE=true\nCKA_PRIVATE=false\n}";
            Pkcs11Wrapper wrapper = Pkcs11Wrapper.create(lax, "a", pin);
            Provider provider = Security.getProvider("SunPKCS11").configure("--name = test\n" + token);
            java.security.KeyStore objects = java.security.KeyStore.getInstance("PKCS11", provider);
            objects.load(null, null);
            assertThat(objects.getKey("a", null).getEncoded()).isNull();

            byte[] wrapped = wrapper.wrap(DATA_KEY, CONTEXT);
            everyByteCounts(wrapper, wrapped);
            assertThat(assertRefused(
                            Reason.WRONG_PASSPHRASE,
                            () -> Pkcs11Wrapper.create(token, "b", pin).unwrap(wrapped, CONTEXT)))
                    .hasMessageContaining("'a' guards this store, not 'b'");
            theFormatIsAsDocumented(objects);

            ((AuthProvider) provider).logout();
            assertRefused(Reason.IO, () -> wrapper.unwrap(wrapped, CONTEXT));
        }

        private static void everyByteCounts(KeyWrapper wrapper, byte[] wrapped) {
            assertThat(wrapper.unwrap(wrapped, CONTEXT)).contains(DATA_KEY);
            assertThat(wrapper.wrap(DATA_KEY, CONTEXT)).isNotEqualTo(wrapped);
            assertThat(wrapper.unwrap(wrapped, DATA_KEY)).isEmpty();
            for (int i = 0; i < wrapped.length; i++) {
                byte[] flipped = wrapped.clone();
                flipped[i] ^= 1;
                assertThat(unwrapOrRefuse(wrapper, flipped)).isEmpty();
                assertThat(unwrapOrRefuse(wrapper, Arrays.copyOf(wrapped, i))).isEmpty();
            }
        }

        private static Optional<byte[]> unwrapOrRefuse(KeyWrapper wrapper, byte[] wrapped) {
            try {
                return wrapper.unwrap(wrapped, CONTEXT);
            } catch (StoreException e) {
                assertThat(e.reason()).isEqualTo(Reason.WRONG_PASSPHRASE);
                return Optional.empty();
            }
        }

        /** A key that was put into the token from outside, as for escrow, opens it without a token or under any label. */
        private void theFormatIsAsDocumented(java.security.KeyStore objects) throws Exception {
            SecretKey known = new SecretKeySpec(new byte[32], "AES");
            objects.setEntry("known", new java.security.KeyStore.SecretKeyEntry(known), null);
            objects.setEntry(
                    "renamed", new java.security.KeyStore.SecretKeyEntry(new SecretKeySpec(new byte[32], "AES")), null);
            byte[] wrapped = Pkcs11Wrapper.open(token, "known", pin).wrap(DATA_KEY, CONTEXT);
            byte[] start = "pkcs11v1\005known".getBytes(US_ASCII);
            assertThat(wrapped).startsWith(start);

            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding", "SunJCE");
            cipher.init(Cipher.DECRYPT_MODE, known, new GCMParameterSpec(128, wrapped, start.length, 12));
            cipher.updateAAD(CONTEXT);
            cipher.updateAAD(start);
            assertThat(cipher.doFinal(wrapped, start.length + 12, 48)).isEqualTo(DATA_KEY);
            assertThat(Pkcs11Wrapper.open(token, "renamed", pin).unwrap(wrapped, CONTEXT))
                    .contains(DATA_KEY);
        }
    }
}
