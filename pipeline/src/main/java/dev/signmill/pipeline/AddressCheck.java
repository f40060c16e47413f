package dev.signmill.pipeline;

import dev.signmill.chains.Address;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Chain;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.Verdict;
import dev.signmill.pipeline.internal.addresses.AnyAddress;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Verifying by address: the signature is valid if the key that it recovers has the address. A class apart, as {@link ChainPayload} is. */
final class AddressCheck {
    private final Address address;

    AddressCheck(Address address) {
        this.address = address;
    }

    static AddressCheck parse(String text) {
        try {
            return new AddressCheck(AnyAddress.parse(text));
        } catch (BadPayloadException bad) {
            throw Refusal.bad("address: " + bad.getMessage());
        }
    }

    /** In which its chain's wallets write 65 bytes. */
    SignatureFormat walletFormat() {
        return address.chain() == Chain.BITCOIN ? SignatureFormat.BITCOIN : SignatureFormat.ETHEREUM;
    }

    Step<?> ecdsa(byte[] digest, byte[] signature, SignatureFormat format, Function<Verdict, Result> answer) {
        EcdsaSignature parsed = format.decode(signature);
        Predicate<NonZeroPoint> fits = format == SignatureFormat.BITCOIN && address.chain() == Chain.BITCOIN
                ? key -> fitsHeader(key, SignatureFormat.saysUncompressed(signature))
                : key -> AnyAddress.belongsTo(address, key);
        Function<Boolean, Result> judge =
                valid -> answer.apply(!valid ? Verdict.INVALID : parsed.hasHighS() ? Verdict.HIGH_S : Verdict.VALID);
        if (parsed instanceof RecoverableSignature withId) {
            return new Step<>(
                    Ecdsa.recovering(digest, withId),
                    signer -> judge.apply(signer.filter(fits).isPresent()));
        }
        // With no recovery id, any may fit. Only the first is tried in the batch.
        return new Step<>(
                Ecdsa.recovering(digest, parsed.withRecoveryId(0)),
                first -> judge.apply(first.filter(fits).isPresent()
                        || IntStream.rangeClosed(1, 3)
                                .anyMatch(id -> Ecdsa.recover(digest, parsed.withRecoveryId(id))
                                        .filter(fits)
                                        .isPresent())));
    }

    /** The header must have the key's encoding right. The kind of address that it names is not binding: wallets differ on it. */
    private boolean fitsHeader(NonZeroPoint key, boolean uncompressed) {
        if (uncompressed) {
            return address.equals(BitcoinAddress.p2pkhUncompressed(key, BitcoinAddress.Network.MAIN));
        }
        return Scripts.isP2pkh(address.toBytes())
                ? address.equals(BitcoinAddress.p2pkh(key, BitcoinAddress.Network.MAIN))
                : AnyAddress.belongsTo(address, key);
    }

    /** A Taproot address holds its key, already tweaked. */
    Step<?> taproot(byte[] message, byte[] signature, Function<Verdict, Result> answer) {
        byte[] script = address.toBytes();
        Refusal.require(
                address.chain() == Chain.BITCOIN && Scripts.isP2tr(script),
                "the scheme taproot needs a Taproot address, which starts bc1p; or give publicKey");
        return new Step<>(
                Schnorr.verifying(Scripts.program(script), message, signature),
                verdict -> answer.apply(verdict == Verdict.BAD_PUBLIC_KEY ? Verdict.INVALID : verdict));
    }
}
