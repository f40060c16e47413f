package dev.signmill.chains.internal.bitcoin.script;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.encoding.Base58Check;
import dev.signmill.crypto.internal.encoding.Bech32;
import java.util.Arrays;
import java.util.Optional;

/** How one network writes output scripts as addresses. */
public record AddressFormat(int p2pkhVersion, int p2shVersion, String segwitPrefix) {
    /** Empty for a script that has no address. */
    public Optional<String> write(byte[] script) {
        if (Scripts.isP2pkh(script)) {
            return Optional.of(base58(p2pkhVersion, Scripts.keyHash(script)));
        }
        if (Scripts.isP2sh(script)) {
            return Optional.of(base58(p2shVersion, Scripts.scriptHash(script)));
        }
        if (!isSegwit(script)) {
            return Optional.empty();
        }
        int version = Scripts.witnessVersion(script);
        byte[] digits = new ByteWriter(65)
                .int8(version)
                .put(Bech32.toDigits(Scripts.program(script)))
                .toBytes();
        return Optional.of(variant(version).encode(segwitPrefix, digits));
    }

    /** The script; empty unless the text is an address of this network. */
    public Optional<byte[]> read(String text) {
        return Bech32.decode(text)
                .flatMap(this::fromBech32)
                .or(() -> Base58Check.decode(text).flatMap(this::fromBase58));
    }

    private Optional<byte[]> fromBech32(Bech32.Decoded decoded) {
        byte[] digits = decoded.digits();
        if (!decoded.prefix().equals(segwitPrefix) || digits.length == 0 || decoded.variant() != variant(digits[0])) {
            return Optional.empty();
        }
        return Bech32.toBytes(Arrays.copyOfRange(digits, 1, digits.length))
                .map(program -> Scripts.witness(digits[0], program))
                .filter(AddressFormat::isSegwit);
    }

    private Optional<byte[]> fromBase58(byte[] payload) {
        int version = payload.length == 21 ? payload[0] & 0xff : -1;
        if (version != p2pkhVersion && version != p2shVersion) {
            return Optional.empty();
        }
        byte[] hash = Arrays.copyOfRange(payload, 1, payload.length);
        return Optional.of(version == p2pkhVersion ? Scripts.p2pkh(hash) : Scripts.p2sh(hash));
    }

    private static boolean isSegwit(byte[] script) {
        return Scripts.witnessVersion(script) > 0 || Scripts.isP2wpkh(script) || Scripts.isP2wsh(script);
    }

    private static Bech32 variant(int witnessVersion) {
        return witnessVersion == 0 ? Bech32.BECH32 : Bech32.BECH32M;
    }

    private static String base58(int version, byte[] hash) {
        return Base58Check.encode(new ByteWriter(21).int8(version).put(hash).toBytes());
    }
}
