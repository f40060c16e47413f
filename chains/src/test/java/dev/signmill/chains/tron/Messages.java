package dev.signmill.chains.tron;

import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.testing.Signing;
import java.nio.charset.StandardCharsets;

/** Writes protobuf as hex, rightly or wrongly. */
final class Messages {
    static final TronAddress OWNER = TronAddress.of(Signing.KEY.publicKey());
    static final TronAddress PAYEE = TronAddress.parse("TUznHJfHe6gdYY7gvWmf6bNZHuPHDZtowf");
    static final TronAddress TOKEN = TronAddress.parse("TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t");
    static final String PARTIES = address(1, OWNER) + address(2, PAYEE);

    private Messages() {}

    static String varint(long value) {
        return value >>> 7 == 0
                ? "%02x".formatted(value)
                : "%02x".formatted((value & 0x7f) | 0x80) + varint(value >>> 7);
    }

    static String integer(int number, long value) {
        return varint(8L * number) + varint(value);
    }

    static String bytes(int number, String hex) {
        return varint(8L * number + 2) + varint(hex.length() / 2) + hex;
    }

    static String address(int number, TronAddress address) {
        return bytes(number, HexText.bare(address.toBytes()));
    }

    /** Field 11 of the raw data, with more fields of the contract after its parameter. */
    static String contract(int type, String name, String value, String more) {
        String url = HexText.bare(("type.googleapis.com/protocol." + name).getBytes(StandardCharsets.US_ASCII));
        return bytes(11, integer(1, type) + bytes(2, bytes(1, url) + bytes(2, value)) + more);
    }

    static String transfer(String value) {
        return contract(1, "TransferContract", value, "");
    }

    static String trigger(String fields) {
        return contract(31, "TriggerSmartContract", address(1, OWNER) + address(2, TOKEN) + fields, "");
    }
}
