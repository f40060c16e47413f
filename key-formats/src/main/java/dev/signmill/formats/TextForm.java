package dev.signmill.formats;

import dev.signmill.formats.KeyFormatException.Reason;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** The forms of one key as text. Each is told by its shape, so that a damaged one is still named; the first that fits counts. */
@SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
enum TextForm {
    HEX(HexKeys::fits, HexKeys::read),
    JSON(text -> text.startsWith("{"), JsonKeys::read),
    PEM(text -> text.contains("-----BEGIN"), (text, hints) -> new PemReading(hints.passwords()).fromPem(text)),
    BASE58(Base58Keys::fits, (text, hints) -> Base58Keys.read(text)),
    BIP38(Bip38::fits, (text, hints) -> Bip38.read(text, hints.passwords())),
    NOSTR(NostrKeys::fits, (text, hints) -> NostrKeys.read(text)),
    DESCRIPTOR(DescriptorKeys::fits, (text, hints) -> DescriptorKeys.read(text)),
    MISTYPED_HEX(HexKeys::nearlyFits, HexKeys::read),
    BASE64(Base64Keys::fits, Base64Keys::read),
    MNEMONIC(
            Mnemonic::fits,
            (text, hints) -> Mnemonic.read(text, hints.passwords().forMnemonic()));

    private final Predicate<String> shape;
    private final BiFunction<String, Hints, ImportedKey> reader;

    TextForm(Predicate<String> shape, BiFunction<String, Hints, ImportedKey> reader) {
        this.shape = shape;
        this.reader = reader;
    }

    static Optional<TextForm> of(String text) {
        return Arrays.stream(values()).filter(form -> form.shape.test(text)).findFirst();
    }

    static ImportedKey read(String text, Hints hints) {
        return of(text).orElseThrow(() -> Mnemonic.isOtherWords(text) ? Mnemonic.otherWords() : unknown())
                .reader
                .apply(text, hints);
    }

    static KeyFormatException unknown() {
        return new KeyFormatException(
                Reason.UNKNOWN_FORM,
                "not a known form of key; these are read: hex, 32 raw bytes, base64, WIF, BIP-38, nsec, PEM, DER, JWK,"
                        + " Ethereum V3 and presale JSON, xprv, a descriptor, a BIP-39 mnemonic, a .env file, and a key a line");
    }
}
