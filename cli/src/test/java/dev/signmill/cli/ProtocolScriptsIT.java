package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.keystore.KeyStore;
import dev.signmill.testing.Litecoind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The examples of MuSig2, silent payments and ElligatorSwift. */
@Tag("slow")
class ProtocolScriptsIT extends ScriptCase {
    private static final String STORES = "second second.txt ";

    @Test
    void twoStoresSpendOneCoinOnANodeAndNotRoundAPolicy() throws Exception {
        givenAStore();
        KeyStore.create(here.resolve("second"), new CheapPassphrase("another one"))
                .close();
        Files.writeString(here.resolve("second.txt"), "another one\n");
        String address = example("musig-wallet", STORES).expect(0).strip();
        String script = HexFormat.of()
                .formatHex(BitcoinAddress.parse(address, BitcoinAddress.Network.REGTEST)
                        .toBytes());

        try (Litecoind node = new Litecoind(Files.createDirectory(here.resolve("node")))) {
            node.fillWallet();
            // Two outputs of 10,000,000: with one, the node would take the count for SegWit's marker.
            String parent = node.fund("020000000002" + ("809698000000000022" + script).repeat(2) + "00000000", 2);
            String spend = STORES + idOf(node, parent) + ":1 10000000 " + address + " 20000";

            String signed = example("musig-wallet", spend).expect(0).strip();
            int inSignature = signed.length() - 20;
            String damaged = signed.substring(0, inSignature)
                    + (signed.charAt(inSignature) == '0' ? '1' : '0')
                    + signed.substring(inSignature + 1);
            assertThat(node.verdict(damaged)).contains("Invalid Schnorr signature");
            assertThat(node.mine(signed)).contains(idOf(node, signed));

            signmill("audit init audit").expect(0);
            assertThat(under("message", spend).expect(1)).isEmpty();
            assertThat(under("raw", spend).expect(0)).hasSize(signed.length() + 1);
            assertThat(decisions())
                    .allMatch(record -> record.contains("\"raw\""))
                    .map(record -> record.replaceAll(".*\"decision\":\"(\\w+)\".*", "$1"))
                    .containsExactly("denied", "signed", "signed");
        }
    }

    @Test
    void aSilentDepositIsFoundByItsLabel() throws Exception {
        assertThat(example("silent-payments", "").expect(0))
                .contains("pays to sp1q", "shows bc1p", "output 0 is from customer 42", "can spend it");
    }

    @Test
    void bothSidesOfTheHandshakeAgree() throws Exception {
        assertThat(example("ellswift", "").expect(0)).endsWith("both have the same secret\n");
    }

    private Run under(String allowed, String spend) throws Exception {
        Files.writeString(here.resolve("policy.yaml"), """
                version: 1
                callers: {local: {}}
                rules:
                  - {name: joint, allow: %s, callers: [local], keys: [example-musig]}
                """.formatted(allowed));
        return example("musig-wallet", spend + " --policy policy.yaml --audit audit");
    }

    private List<String> decisions() throws Exception {
        try (Stream<Path> files = Files.list(here.resolve("audit"))) {
            Path log = files.filter(file -> file.toString().endsWith(".jsonl"))
                    .findFirst()
                    .orElseThrow();
            return Files.readAllLines(log).stream()
                    .filter(line -> line.contains("\"decision\""))
                    .toList();
        }
    }

    private static String idOf(Litecoind node, String transaction) throws Exception {
        return node.json("decoderawtransaction", transaction).get("txid").asText();
    }
}
