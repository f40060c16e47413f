package dev.signmill.cli.input;

import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** One of each kind of thing that can be signed, written out field by field. */
public final class Samples {
    public static final String PAYEE = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
    public static final String TRON_PAYEE = "TUznHJfHe6gdYY7gvWmf6bNZHuPHDZtowf";

    /** EIP-155's form of paying 1 ether at 20 gwei. */
    public static final String ETHEREUM_HEX =
            "0xec098504a817c80082520894" + "35".repeat(20) + "880de0b6b3a764000080018080";

    public static final String AUTHORIZATION = "{\"chainId\":1,\"address\":\"" + PAYEE + "\",\"nonce\":3}";

    /** Its domain's name would clear the screen, turn the text around and hide a letter. */
    public static final String TYPED_DATA = """
            {"types":{"Order":[{"name":"size","type":"uint8"}]},"primaryType":"Order",\
            "domain":{"name":"caf\u00e9\\u001b[2J\\u202e\\udb40\\udc41\\""},"message":{"size":5}}""";

    private static final HexFormat HEX = HexFormat.of();

    /** 100,000 satoshis, to bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4. */
    private static final String OUTPUT = "a086010000000000" + "160014751e76e8199196d454941c45d1b3a323f1433bd6";

    private Samples() {}

    public static String rawBitcoin(int inputs) {
        StringBuilder hex = new StringBuilder("02000000").append("%02x".formatted(inputs));
        for (int i = 0; i < inputs; i++) {
            hex.append("11".repeat(32)).append("%02x000000".formatted(i)).append("00ffffffff");
        }
        return hex + "01" + OUTPUT + "00000000";
    }

    /** In hex. Each owner's input has 110,000 satoshis, and no parent to prove it. */
    public static String psbt(NonZeroPoint... owners) {
        StringBuilder hex = new StringBuilder("70736274ff" + "0100" + sized(rawBitcoin(owners.length)) + "00");
        for (NonZeroPoint owner : owners) {
            byte[] script =
                    BitcoinAddress.p2wpkh(owner, BitcoinAddress.Network.MAIN).toBytes();
            hex.append("0101")
                    .append(sized("b0ad010000000000" + sized(HEX.formatHex(script))))
                    .append("00");
        }
        return hex + "00";
    }

    /** The raw data of paying 1.5 TRX. */
    public static String tron(NonZeroPoint owner) {
        String url = HEX.formatHex("type.googleapis.com/protocol.TransferContract".getBytes(StandardCharsets.UTF_8));
        String transfer = "0a" + sized(HEX.formatHex(TronAddress.of(owner).toBytes())) + "12"
                + sized(HEX.formatHex(TronAddress.parse(TRON_PAYEE).toBytes())) + "18e0c65b";
        String contract = "0801" + "12" + sized("0a" + sized(url) + "12" + sized(transfer));
        return "0a02b801" + "22080e2bc08d550f5f58" + "40a0b5d58ff02c" + "5a" + sized(contract);
    }

    /** Below 128 bytes, Bitcoin and protobuf write a length alike. */
    private static String sized(String hex) {
        return "%02x".formatted(hex.length() / 2) + hex;
    }
}
