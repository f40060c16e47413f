package dev.signmill.formats;

import java.util.Collections;
import java.util.Enumeration;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECNamedDomainParameters;
import org.bouncycastle.operator.DefaultAlgorithmNameFinder;
import org.jspecify.annotations.Nullable;

/** The curve as ASN.1 and Bouncy Castle describe it. It only labels keys; no secret is multiplied through it. */
final class Secp256k1Parameters {
    static final AlgorithmIdentifier ALGORITHM =
            new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, SECObjectIdentifiers.secp256k1);
    static final ECNamedDomainParameters DOMAIN = new ECNamedDomainParameters(
            SECObjectIdentifiers.secp256k1, ECNamedCurveTable.getByOID(SECObjectIdentifiers.secp256k1));

    private Secp256k1Parameters() {}

    static void require(AlgorithmIdentifier algorithm) {
        if (!algorithm.getAlgorithm().equals(X9ObjectIdentifiers.id_ecPublicKey)) {
            throw otherKind(
                    "of the kind " + new DefaultAlgorithmNameFinder().getAlgorithmName(algorithm.getAlgorithm()));
        }
        require(algorithm.getParameters());
    }

    /** A curve's name, or its parameters in full. */
    static void require(@Nullable ASN1Encodable curve) {
        if (curve == null) {
            throw KeyFormatException.damaged("it does not say which curve it is for");
        } else if (!(curve.toASN1Primitive() instanceof ASN1ObjectIdentifier name)) {
            require(new ECDomainParameters(X9ECParameters.getInstance(curve)));
        } else if (!name.equals(SECObjectIdentifiers.secp256k1)) {
            String known = ECNamedCurveTable.getName(name);
            throw otherKind("on the curve " + (known == null ? name.getId() : known));
        }
    }

    static void require(ECDomainParameters domain) {
        if (DOMAIN.equals(domain)) {
            return;
        }
        for (Object name : Collections.list((Enumeration<?>) ECNamedCurveTable.getNames())) {
            if (ECNamedCurveTable.getByName(name.toString()).getN().equals(domain.getN())
                    && !domain.getN().equals(DOMAIN.getN())) {
                throw otherKind("on the curve " + name);
            }
        }
        throw otherKind("on a curve of its own");
    }

    private static KeyFormatException otherKind(String what) {
        return KeyFormatException.unsupported("this key is " + what + ", and only secp256k1 keys can be used");
    }
}
