package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fields that BIP-174, BIP-370 and BIP-371 define, with the shapes of their keys and values. */
@SuppressWarnings("EnumOrdinal") // An index that never leaves this class.
public enum FieldType {
    UNSIGNED_TX(Section.GLOBAL, 0x00, key(0), atLeast(0), Versions.ONLY_0),
    XPUB(Section.GLOBAL, 0x01, key(78), FieldType::isOriginSize, Versions.BOTH),
    TX_VERSION(Section.GLOBAL, 0x02, key(0), size(4), Versions.REQUIRED_IN_2),
    FALLBACK_LOCKTIME(Section.GLOBAL, 0x03, key(0), size(4), Versions.ONLY_2),
    INPUT_COUNT(Section.GLOBAL, 0x04, key(0), atLeast(0), Versions.REQUIRED_IN_2),
    OUTPUT_COUNT(Section.GLOBAL, 0x05, key(0), atLeast(0), Versions.REQUIRED_IN_2),
    TX_MODIFIABLE(Section.GLOBAL, 0x06, key(0), size(1), Versions.ONLY_2),
    VERSION(Section.GLOBAL, 0xfb, key(0), size(4), Versions.BOTH),

    NON_WITNESS_UTXO(Section.INPUT, 0x00, key(0), atLeast(0), Versions.BOTH),
    WITNESS_UTXO(Section.INPUT, 0x01, key(0), atLeast(0), Versions.BOTH),
    PARTIAL_SIG(Section.INPUT, 0x02, Scripts::looksLikeKey, atLeast(1), Versions.BOTH),
    SIGHASH_TYPE(Section.INPUT, 0x03, key(0), size(4), Versions.BOTH),
    REDEEM_SCRIPT(Section.INPUT, 0x04, key(0), atLeast(0), Versions.BOTH),
    WITNESS_SCRIPT(Section.INPUT, 0x05, key(0), atLeast(0), Versions.BOTH),
    BIP32_DERIVATION(Section.INPUT, 0x06, Scripts::looksLikeKey, FieldType::isOriginSize, Versions.BOTH),
    FINAL_SCRIPTSIG(Section.INPUT, 0x07, key(0), atLeast(0), Versions.BOTH),
    FINAL_SCRIPTWITNESS(Section.INPUT, 0x08, key(0), atLeast(0), Versions.BOTH),
    RIPEMD160(Section.INPUT, 0x0a, key(20), atLeast(0), Versions.BOTH),
    SHA256(Section.INPUT, 0x0b, key(32), atLeast(0), Versions.BOTH),
    HASH160(Section.INPUT, 0x0c, key(20), atLeast(0), Versions.BOTH),
    HASH256(Section.INPUT, 0x0d, key(32), atLeast(0), Versions.BOTH),
    PREVIOUS_TXID(Section.INPUT, 0x0e, key(0), size(32), Versions.REQUIRED_IN_2),
    OUTPUT_INDEX(Section.INPUT, 0x0f, key(0), size(4), Versions.REQUIRED_IN_2),
    SEQUENCE(Section.INPUT, 0x10, key(0), size(4), Versions.ONLY_2),
    REQUIRED_TIME_LOCKTIME(Section.INPUT, 0x11, key(0), size(4), Versions.ONLY_2),
    REQUIRED_HEIGHT_LOCKTIME(Section.INPUT, 0x12, key(0), size(4), Versions.ONLY_2),
    TAP_KEY_SIG(Section.INPUT, 0x13, key(0), FieldType::isSchnorrSize, Versions.BOTH),
    TAP_SCRIPT_SIG(Section.INPUT, 0x14, key(64), FieldType::isSchnorrSize, Versions.BOTH),
    TAP_LEAF_SCRIPT(Section.INPUT, 0x15, key -> TapLeaf.isControlBlockSize(key.length), atLeast(1), Versions.BOTH),
    TAP_BIP32_DERIVATION(Section.INPUT, 0x16, key(32), atLeast(0), Versions.BOTH),
    TAP_INTERNAL_KEY(Section.INPUT, 0x17, key(0), size(32), Versions.BOTH),
    TAP_MERKLE_ROOT(Section.INPUT, 0x18, key(0), size(32), Versions.BOTH),

    OUT_REDEEM_SCRIPT(Section.OUTPUT, 0x00, key(0), atLeast(0), Versions.BOTH),
    OUT_WITNESS_SCRIPT(Section.OUTPUT, 0x01, key(0), atLeast(0), Versions.BOTH),
    OUT_BIP32_DERIVATION(Section.OUTPUT, 0x02, Scripts::looksLikeKey, FieldType::isOriginSize, Versions.BOTH),
    OUT_AMOUNT(Section.OUTPUT, 0x03, key(0), size(8), Versions.REQUIRED_IN_2),
    OUT_SCRIPT(Section.OUTPUT, 0x04, key(0), atLeast(0), Versions.REQUIRED_IN_2),
    OUT_TAP_INTERNAL_KEY(Section.OUTPUT, 0x05, key(0), size(32), Versions.BOTH),
    OUT_TAP_TREE(Section.OUTPUT, 0x06, key(0), atLeast(1), Versions.BOTH),
    OUT_TAP_BIP32_DERIVATION(Section.OUTPUT, 0x07, key(32), atLeast(0), Versions.BOTH);

    /** The three kinds of map. */
    enum Section {
        GLOBAL,
        INPUT,
        OUTPUT
    }

    /** Which versions of the format have a field. */
    enum Versions {
        BOTH,
        ONLY_0,
        ONLY_2,
        REQUIRED_IN_2;

        boolean allow(int version) {
            return this == BOTH || (this == ONLY_0) == (version == 0);
        }
    }

    private static final @Nullable FieldType[][] BY_CODE = new FieldType[Section.values().length][256];

    static {
        for (FieldType type : values()) {
            BY_CODE[type.section.ordinal()][type.code] = type;
        }
    }

    final Section section;
    final int code;
    final Versions versions;

    @SuppressWarnings("ImmutableEnumChecker") // Stateless.
    final Predicate<byte[]> key;

    @SuppressWarnings("ImmutableEnumChecker") // Stateless.
    final IntPredicate valueSize;

    private final String label = name().replaceFirst("^OUT_", "").toLowerCase(Locale.ROOT);

    FieldType(Section section, int code, Predicate<byte[]> key, IntPredicate valueSize, Versions versions) {
        this.section = section;
        this.code = code;
        this.key = key;
        this.valueSize = valueSize;
        this.versions = versions;
    }

    /** Null for an unknown or proprietary type. */
    static @Nullable FieldType of(Section section, long code) {
        return code >>> 8 == 0 ? BY_CODE[section.ordinal()][(int) code] : null;
    }

    /** The BIP's name in lower case, such as {@code witness_utxo}. */
    public String label() {
        return label;
    }

    /** A fingerprint, then up to 255 steps. */
    static boolean isOriginSize(int size) {
        return size >= 4 && size <= 4 * 256 && size % 4 == 0;
    }

    private static boolean isSchnorrSize(int size) {
        return size == 64 || size == 65;
    }

    private static Predicate<byte[]> key(int length) {
        return key -> key.length == length;
    }

    private static IntPredicate size(int length) {
        return size -> size == length;
    }

    private static IntPredicate atLeast(int length) {
        return size -> size >= length;
    }
}
