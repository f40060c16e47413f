package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.TaggedHash;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.internal.protocol.Temporaries;
import java.security.MessageDigest;

/** BIP-352's three hashes, as scalars. Each tag is hashed once for an instance. One thread at a time. */
final class Tweaks {
    /** K_max: the most outputs of one transaction for one scan key. It bounds what a sender can make a scanner do. */
    static final int MOST_OUTPUTS = 2_323;

    private final MessageDigest inputs = TaggedHash.start("BIP0352/Inputs");
    private final MessageDigest sharedSecret = TaggedHash.start("BIP0352/SharedSecret");
    private final MessageDigest label = TaggedHash.start("BIP0352/Label");

    /** input_hash, which is public. */
    NonZeroScalar ofInputs(Outpoint least, NonZeroPoint sum) {
        return keyOf(inputs, least.bytes, sum.toBytes()).secret();
    }

    /** t_k, for the caller to wipe. As a key, it can be multiplied in a batch. */
    SigningKey ofOutput(byte[] sharedPoint, int k) {
        return keyOf(sharedSecret, sharedPoint, Hashing.fourBytes(k));
    }

    /** The tweak of label m, for the caller to wipe. */
    SigningKey ofLabel(SigningKey scanKey, int m) {
        try (Temporaries secret = new Temporaries()) {
            Scalar scan = secret.of(scanKey.secret());
            return keyOf(label, secret.of(scan.toBytes()), Hashing.fourBytes(m));
        }
    }

    /** The BIP fails for a hash of zero, or of n or more. To find one takes 2^128 tries. */
    private static SigningKey keyOf(MessageDigest tag, byte[] first, byte[] second) {
        try (Temporaries secret = new Temporaries()) {
            return SigningKey.fromBytes(secret.of(Hashing.hash(tag, first, second)))
                    .orElseThrow();
        }
    }
}
