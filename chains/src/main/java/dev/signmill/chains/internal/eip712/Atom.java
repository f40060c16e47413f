package dev.signmill.chains.internal.eip712;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.abi.Words;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A type that is neither a struct nor an array.
 *
 * @param size in bits for an integer, and in bytes for fixed bytes
 */
record Atom(Kind kind, int size) {
    enum Kind {
        BOOL,
        ADDRESS,
        STRING,
        BYTES,
        FIXED_BYTES,
        UINT,
        INT
    }

    private static final Map<String, Atom> BY_NAME = new HashMap<>();

    static {
        for (Kind kind : List.of(Kind.BOOL, Kind.ADDRESS, Kind.STRING, Kind.BYTES)) {
            BY_NAME.put(kind.name().toLowerCase(Locale.ROOT), new Atom(kind, 0));
        }
        for (int bytes = 1; bytes <= Words.SIZE; bytes++) {
            BY_NAME.put("bytes" + bytes, new Atom(Kind.FIXED_BYTES, bytes));
            BY_NAME.put("uint" + 8 * bytes, new Atom(Kind.UINT, 8 * bytes));
            BY_NAME.put("int" + 8 * bytes, new Atom(Kind.INT, 8 * bytes));
        }
    }

    /** EIP-712 has no aliases such as {@code uint}. */
    static @Nullable Atom named(String name) {
        return BY_NAME.get(name);
    }

    /** The value's word. */
    byte[] encode(Json value) {
        return switch (kind) {
            case BOOL -> Words.of(Values.bool(value) ? BigInteger.ONE : BigInteger.ZERO);
            case ADDRESS ->
                Words.padded(EthereumAddress.parse(Values.text(value)).toBytes());
            case STRING -> Keccak.hash(utf8(Values.text(value)));
            case BYTES -> Keccak.hash(Values.bytes(value));
            case FIXED_BYTES -> Arrays.copyOf(Values.bytes(value, size), Words.SIZE);
            case UINT -> Words.of(Integers.unsigned(Integers.quantity(value), size));
            case INT -> Words.of(inSignedRange(Integers.signed(value)));
        };
    }

    private BigInteger inSignedRange(BigInteger value) {
        if (value.bitLength() >= size) {
            throw Refusals.because("does not fit int" + size + "; give a number from -2^" + (size - 1) + " to 2^"
                    + (size - 1) + " - 1");
        }
        return value;
    }

    /** The JDK would put a question mark for half a surrogate pair, and so sign another text. */
    static byte[] utf8(String text) {
        if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
            throw Refusals.because("has half of a surrogate pair; give whole Unicode characters");
        }
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
