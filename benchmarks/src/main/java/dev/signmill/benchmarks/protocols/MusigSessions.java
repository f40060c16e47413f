package dev.signmill.benchmarks.protocols;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.musig.AggregateKey;
import dev.signmill.crypto.musig.MusigSession;
import dev.signmill.crypto.musig.SecretNonce;
import fr.acinq.secp256k1.Secp256k1;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A whole session from bytes, the same steps on both sides: aggregate the keys, make three nonces, add them up, sign three
 * times, verify each partial signature or none, add those up, and verify the result. Each call does one.
 */
final class MusigSessions {
    private static final int SIGNERS = 3;

    /** So many that the engine sees no key often, and builds no table for one. */
    private static final int GROUPS = 16_384;

    private final Secp256k1 peer = Secp256k1.get();
    private final SecureRandom random = new SecureRandom();
    private final byte[][][] allSecrets = new byte[GROUPS][SIGNERS][];
    private final byte[][][] allPublicKeys = new byte[GROUPS][SIGNERS][];
    private final byte[] message = new byte[32];
    private int group;

    MusigSessions() {
        for (int i = 0; i < GROUPS * SIGNERS; i++) {
            SigningKey key = SigningKey.random(random);
            allSecrets[i / SIGNERS][i % SIGNERS] = key.secret().toBytes();
            allPublicKeys[i / SIGNERS][i % SIGNERS] = key.publicKey().toBytes();
        }
    }

    int ours(boolean verifyingEach) {
        group = (group + 1) % GROUPS;
        byte[][] secrets = allSecrets[group];
        byte[][] publicKeys = allPublicKeys[group];
        AggregateKey key = AggregateKey.fromBytes(Arrays.asList(publicKeys));
        List<SigningKey> signers = new ArrayList<>();
        List<SecretNonce> nonces = new ArrayList<>();
        for (byte[] secret : secrets) {
            SigningKey signer = SigningKey.fromBytes(secret).orElseThrow();
            signers.add(signer);
            nonces.add(SecretNonce.generate(signer, key, message));
        }
        List<byte[]> sent = nonces.stream().map(SecretNonce::publicNonce).toList();
        MusigSession session = MusigSession.of(key, sent, message);
        List<byte[]> partials = new ArrayList<>();
        for (int i = 0; i < SIGNERS; i++) {
            partials.add(session.sign(signers.get(i), nonces.get(i)));
            Workload.require(!verifyingEach || session.verify(i, sent.get(i), partials.get(i)));
        }
        Workload.require(session.aggregate(partials).length == 64);
        return 1;
    }

    int theirs(boolean verifyingEach) {
        group = (group + 1) % GROUPS;
        byte[][] secrets = allSecrets[group];
        byte[][] publicKeys = allPublicKeys[group];
        byte[] cache = new byte[Secp256k1.MUSIG2_PUBLIC_KEYAGG_CACHE_SIZE];
        byte[] key = peer.musigPubkeyAgg(publicKeys, cache);
        byte[][] nonces = new byte[SIGNERS][];
        byte[][] sent = new byte[SIGNERS][];
        for (int i = 0; i < SIGNERS; i++) {
            byte[] fresh = new byte[32];
            random.nextBytes(fresh);
            byte[] both = peer.musigNonceGen(fresh, secrets[i], publicKeys[i], message, cache, null);
            nonces[i] = Arrays.copyOf(both, Secp256k1.MUSIG2_SECRET_NONCE_SIZE);
            sent[i] = Arrays.copyOfRange(both, Secp256k1.MUSIG2_SECRET_NONCE_SIZE, both.length);
        }
        byte[] session = peer.musigNonceProcess(peer.musigNonceAgg(sent), message, cache);
        byte[][] partials = new byte[SIGNERS][];
        for (int i = 0; i < SIGNERS; i++) {
            partials[i] = peer.musigPartialSign(nonces[i], secrets[i], cache, session);
            Workload.require(!verifyingEach
                    || peer.musigPartialSigVerify(partials[i], sent[i], publicKeys[i], cache, session) == 1);
        }
        Workload.require(peer.verifySchnorr(peer.musigPartialSigAgg(session, partials), message, key));
        return 1;
    }
}
