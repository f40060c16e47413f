package dev.signmill.policy.internal.tree;

import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Ed25519 key that signs a log's checkpoints: its name, which is their origin too, its public half, and its sealed seed. */
public final class NoteKey {
    private static final String ALGORITHM = "Ed25519";

    /** What X.509 puts before the 32 bytes. */
    private static final byte[] SPKI_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

    private static final int ID_SIZE = 4;
    private static final Pattern FILE =
            Pattern.compile("(([^+\\s]+)\\+\\p{XDigit}{8}\\+([\\w+/]{44}))\n([\\w+/]+=*)\n");
    private static final Pattern BODY = Pattern.compile("([^\n]+)\n(0|[1-9]\\d{0,17})\n([\\w+/]{43}=)\n\n");

    private final String name;

    /** A note's type of signature, 1, and the public key. */
    private final byte[] typed;

    private final byte[] sealed;

    private NoteKey(String name, byte[] typed, byte[] sealed) {
        this.name = name;
        this.typed = typed;
        this.sealed = sealed;
    }

    public static NoteKey generate(KeyWrapper wrapper) {
        byte[] random = new byte[8];
        new SecureRandom().nextBytes(random);
        String name = "signmill/audit/" + HexText.bare(random);
        KeyPair pair;
        try {
            pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
        } catch (NoSuchAlgorithmException e) {
            throw lacking(e);
        }
        byte[] typed =
                Arrays.copyOfRange(pair.getPublic().getEncoded(), SPKI_PREFIX.length - 1, SPKI_PREFIX.length + 32);
        typed[0] = 1;
        return new NoteKey(name, typed, new byte[0])
                .sealing(((EdECPrivateKey) pair.getPrivate()).getBytes().orElseThrow(), wrapper);
    }

    /** The same key under another wrapper, which is first seen to open it again. */
    public NoteKey resealed(KeyWrapper from, KeyWrapper to) throws IOException {
        NoteKey moved = sealing(seed(from), to);
        try {
            Arrays.fill(moved.seed(to), (byte) 0);
        } catch (IOException e) {
            throw new IOException("the new passphrase or token cannot open what it seals; nothing is changed", e);
        }
        return moved;
    }

    private NoteKey sealing(byte[] seed, KeyWrapper wrapper) {
        try {
            return new NoteKey(name, typed, wrapper.wrap(seed, context()));
        } finally {
            Arrays.fill(seed, (byte) 0);
        }
    }

    private byte[] seed(KeyWrapper wrapper) throws IOException {
        Optional<byte[]> seed;
        try {
            seed = wrapper.unwrap(sealed, context());
        } catch (StoreException e) {
            if (e.reason() != StoreException.Reason.WRONG_PASSPHRASE) {
                throw e;
            }
            seed = Optional.empty();
        }
        return seed.orElseThrow(() -> new IOException("this passphrase or token did not seal the audit log's key;"
                + " give the one that did, and move the key with 'signmill audit reseal'"));
    }

    private byte[] context() {
        return verifierKey().getBytes(StandardCharsets.UTF_8);
    }

    /** As Go's {@code note.NewVerifier} takes it. */
    public String verifierKey() {
        return name + "+" + HexText.bare(id()) + "+" + Base64.getEncoder().encodeToString(typed);
    }

    private byte[] id() {
        MessageDigest hash = BitcoinHashes.newSha256();
        hash.update((name + "\n").getBytes(StandardCharsets.UTF_8));
        return Arrays.copyOf(hash.digest(typed), ID_SIZE);
    }

    /** Unseals it, once, for any number of notes from any thread. The JDK keeps a copy of the seed that cannot be wiped. */
    public Function<Checkpoint, String> signer(KeyWrapper wrapper) throws IOException {
        byte[] seed = seed(wrapper);
        try {
            PrivateKey key = KeyFactory.getInstance(ALGORITHM)
                    .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed));
            return checkpoint -> sign(checkpoint.body(name), key);
        } catch (GeneralSecurityException e) {
            throw lacking(e);
        } finally {
            Arrays.fill(seed, (byte) 0);
        }
    }

    private String sign(String body, PrivateKey key) {
        try {
            Signature signing = Signature.getInstance(ALGORITHM);
            signing.initSign(key);
            signing.update(body.getBytes(StandardCharsets.UTF_8));
            byte[] signature = ByteBuffer.allocate(ID_SIZE + 64)
                    .put(id())
                    .put(signing.sign())
                    .array();
            return body + "\n" + signatureStart() + Base64.getEncoder().encodeToString(signature) + "\n";
        } catch (GeneralSecurityException e) {
            throw lacking(e);
        }
    }

    private String signatureStart() {
        return "\u2014 " + name + " ";
    }

    /** What a note says, if this key signed it. Other signers' lines, line ends and space around it do not matter. */
    public Checkpoint open(String note) throws IOException {
        String text = note.replace("\uFEFF", "").replace("\r\n", "\n").strip();
        Matcher body = BODY.matcher(text);
        if (!body.lookingAt()) {
            throw new IOException("this is not a checkpoint; give what 'signmill audit checkpoint' printed");
        }
        Checkpoint checkpoint = new Checkpoint(Long.parseLong(body.group(2)), body.group(3));
        if (!body.group(1).equals(name)) {
            throw new IOException("the checkpoint is of another log, or this log's key has been replaced");
        }
        List<byte[]> ours = text.substring(body.end())
                .lines()
                .flatMap(line -> ourSignatureIn(line).stream())
                .toList();
        if (ours.isEmpty() || !ours.stream().allMatch(signature -> verifies(signature, checkpoint.body(name)))) {
            throw new IOException("this log's key did not sign the checkpoint: one of the two has been changed");
        }
        return checkpoint;
    }

    /** A line is this key's if it has both its name and its id. */
    private Optional<byte[]> ourSignatureIn(String line) {
        if (!line.startsWith(signatureStart())) {
            return Optional.empty();
        }
        try {
            byte[] given = Base64.getDecoder()
                    .decode(line.substring(signatureStart().length()).strip());
            return Arrays.equals(Arrays.copyOf(given, ID_SIZE), id())
                    ? Optional.of(Arrays.copyOfRange(given, ID_SIZE, given.length))
                    : Optional.empty();
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private boolean verifies(byte[] signature, String body) {
        try {
            byte[] spki = ByteBuffer.allocate(SPKI_PREFIX.length + 32)
                    .put(SPKI_PREFIX)
                    .put(typed, 1, 32)
                    .array();
            Signature verifying = Signature.getInstance(ALGORITHM);
            verifying.initVerify(KeyFactory.getInstance(ALGORITHM).generatePublic(new X509EncodedKeySpec(spki)));
            verifying.update(body.getBytes(StandardCharsets.UTF_8));
            return signature.length == 64 && verifying.verify(signature);
        } catch (GeneralSecurityException malformed) {
            return false;
        }
    }

    /** Two lines: the verifier key, and the sealed seed in base64. */
    public String toFile() {
        return verifierKey() + "\n" + Base64.getEncoder().encodeToString(sealed) + "\n";
    }

    /** Empty if it is damaged. */
    public static Optional<NoteKey> fromFile(String text) {
        Matcher parts = FILE.matcher(text);
        try {
            return parts.matches()
                    ? Optional.of(new NoteKey(
                                    parts.group(2),
                                    Base64.getDecoder().decode(parts.group(3)),
                                    Base64.getDecoder().decode(parts.group(4))))
                            .filter(key -> key.verifierKey().equals(parts.group(1)))
                    : Optional.empty();
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }

    private static IllegalStateException lacking(GeneralSecurityException cause) {
        return new IllegalStateException("this Java runtime lacks Ed25519", cause);
    }
}
