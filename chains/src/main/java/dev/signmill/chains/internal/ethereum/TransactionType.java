package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.refusal.Refusals;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;

/** In the order of their numbers. */
public enum TransactionType {
    LEGACY,
    EIP2930,
    EIP1559,
    EIP4844,
    EIP7702;

    private static final List<TransactionType> ALL = List.of(values());

    static TransactionType of(BigInteger number) {
        if (number.bitLength() > 8 || number.intValue() >= ALL.size()) {
            throw Refusals.because(number + " is not a known transaction type; use 0 to 4");
        }
        return ALL.get(number.intValue());
    }

    /** A number, or viem's name for it. */
    static TransactionType read(Json json) {
        if (json instanceof Json.Str name
                && !name.text().isEmpty()
                && name.text().charAt(0) > '9') {
            return ALL.stream()
                    .filter(type -> type.name().toLowerCase(Locale.ROOT).equals(name.text()))
                    .findFirst()
                    .orElseThrow(
                            () -> Refusals.because(
                                    "is not a known transaction type; use 0 to 4, or legacy, eip2930, eip1559, eip4844 or eip7702"));
        }
        return of(Integers.quantity(json));
    }

    @SuppressWarnings("EnumOrdinal")
    int number() {
        return ordinal();
    }

    boolean hasGasPrice() {
        return this == LEGACY || this == EIP2930;
    }
}
