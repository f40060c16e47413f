package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.signmill.formats.Addresses;
import dev.signmill.testing.Anvil;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The payout script. Its tests share one folder, so that it is compiled once. */
class PayoutIT extends ScriptCase {
    private static final String A = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";

    /** A token that, on any call, adds the second argument to the slot that the first names. */
    private static final String TOKEN_CODE = "0x60243560043554016004355500";

    private static final String USDT = "0xdAC17F958D2ee523a2206206994597C13D831ec7";
    private static final String USDC = "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48";

    /** Of examples/withdrawals.csv, which must give these whenever it is signed. */
    private static final List<String> IDS = List.of(
            "0x216042e4f5808c8edfa022d67d7d3373f46897d22f7afe246744c77a173cdd99",
            "0xa01512a8b57ea56b99bd3ff66896ae3216d763fb43520580cacf214d1c98d968",
            "0x9df23aa3ef4c32ebd4ebd3d155c62a826ccaf9df64fc2849dd464a5ff522bf7e",
            "0x9b6e55113ee0b7a7e8d72d81c1464432c391de1bcacd1b7865654b593691550f");

    private Run payout(String arguments) throws Exception {
        return example("payout", arguments);
    }

    @TestFactory
    List<DynamicTest> itSignsExactlyWhatTheFileSaysOrNothing() throws Exception {
        givenAStore();
        Run plain = payout("'" + ROOT.resolve("examples/withdrawals.csv") + "' hot");
        assertThat(plain.expect(0).lines().skip(1).map(row -> row.split(",", -1)[6]))
                .isEqualTo(IDS);
        assertThat(plain.err()).contains("chain 1", "nonces 0..3", "12.223456789012345678 ETH", "0.00726 ETH in fees");

        return List.of(
                dynamicTest("a spreadsheet's own form", () -> aSpreadsheetsOwnFormGives(plain.out())),
                dynamicTest("every fault is listed", this::everyFaultIsListed),
                dynamicTest("nothing is guessed", this::nothingIsGuessed),
                dynamicTest("anvil mines it", () -> anvilMines(plain.out())));
    }

    private static void anvilMines(String output) throws Exception {
        List<String[]> rows =
                output.lines().skip(1).map(row -> row.split(",", -1)).toList();
        try (Anvil anvil = new Anvil()) {
            anvil.call("anvil_setChainId", 1);
            anvil.call("anvil_setBalance", Addresses.ethereum(HOT.publicKey()), "0x" + "f".repeat(20));
            anvil.call("anvil_setCode", USDT, TOKEN_CODE);
            anvil.call("anvil_setCode", USDC, TOKEN_CODE);
            for (String[] row : rows) {
                assertThat(anvil.call("eth_sendRawTransaction", row[7]).asText())
                        .isEqualTo(row[6]);
            }
            anvil.call("evm_mine");
            assertThat(List.of(
                            anvil.call("eth_getBalance", rows.get(0)[2], "latest"),
                            anvil.call("eth_getBalance", rows.get(1)[2], "latest"),
                            anvil.call("eth_getStorageAt", USDT, rows.get(2)[2], "latest"),
                            anvil.call("eth_getStorageAt", USDC, rows.get(3)[2], "latest")))
                    .extracting(held -> new BigInteger(held.asText().substring(2), 16).toString())
                    .containsExactly("100000000000000000", "12123456789012345678", "1", "250000500000");
        }
    }

    private void nothingIsGuessed() throws Exception {
        Files.writeString(here.resolve("bare.csv"), "id,asset,to,amount\nw1,ETH," + A + ",1\n");
        Run bare = payout("bare.csv hot --chain-id 1");
        assertThat(bare.expect(1)).isEmpty();
        assertThat(bare.err()).contains("no column gives nonce, maxFeeGwei, priorityFeeGwei");
    }

    private void aSpreadsheetsOwnFormGives(String expected) throws Exception {
        String saved = """
                \uFEFFPayouts "March";;;;
                ID; "Asset"; To ;Amount;Priority fee (gwei)
                w1;eth;0x5aaeb6053f3e94c9b9a09f33669435e7ef1beaed;0,1;1,500
                ;;;;
                w2;ETH;0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359;"12,123456789012345678";1,5
                w3;USDT;0xdbF03B407c01E7cD3CBea99509d93f8DDDC8C6FB;1E-06;1,5
                w4;USDC;0xD1220A0cf47c7B9Be7A2E6BA89F429762e7b9aDb\u00a0;250.000,50;1,5
                """;
        Files.writeString(here.resolve("saved.csv"), saved.replace("\n", "\r\n"), StandardCharsets.UTF_16LE);
        Run run = payout("saved.csv hot --chain-id 1 --nonce 0 --max-fee-gwei=30");
        assertThat(run.expect(0)).isEqualTo(expected);
        assertThat(run.err()).contains("no checksum to show a typo: row 3 (w1).");
    }

    private void everyFaultIsListed() throws Exception {
        Files.writeString(here.resolve("bad.csv"), """
                id,asset,to,amount,chainId,nonce,maxFeeGwei,priorityFeeGwei,gas
                good,ETH,@,1.5,1,0,30,1,
                good,ETH,@,1.50,1,0,30,1,
                a,ETH,0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAee,"1,234",1,1,30000000000,1,
                b,USDC,0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAe,0.0000001,1,2,30,31,20000
                c,BTC,tb1qw508d6qejxtdg4y5r3zarvary0c5xw7kxpjzsx,1.23457E+11,1,-3,30,1,
                d,ETH,@,1,5,1,4,30,1,
                e\u001b,DAI,0x0000000000000000000000000000000000000000,0,137,5,0,0,
                f,USDT,0xdAC17F958D2ee523a2206206994597C13D831ec7,,11155111,6,30,1,
                g,ETH,bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4,1,1,7,30,1,
                h,ETH,tb1qw508d6qejxtdg4y5r3zarvary0c5xw7kxpjzsx,1,1,8,30,1,
                i,USDT,TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t,1,1,9,30,1,
                """.replace("@", A));
        Run bad = payout("bad.csv hot");
        assertThat(bad.expect(1)).isEmpty();
        assertThat(bad.err())
                .doesNotContain("\u001b")
                .containsSubsequence(
                        "row 4 (a), to",
                        "EIP-55",
                        "1234 or 1.234",
                        "is it in wei",
                        "row 5 (b), to: has 39",
                        "at most 6",
                        "at most maxFeeGwei",
                        "gas: must be",
                        "row 6 (c), asset: bitcoin",
                        "test network",
                        "1.23457E+11",
                        "whole number",
                        "row 7 (d) does not have",
                        "row 8 (e?), id",
                        "add chain 137",
                        "asset: must be one of",
                        "zero address",
                        "amount: must be above 0",
                        "maxFeeGwei: must be above 0",
                        "row 9 (f), asset",
                        "token's contract",
                        "is empty",
                        "(g), to: this is an address of another chain: Bitcoin\n",
                        "(h), to: this is an address of another chain: Bitcoin's test network",
                        "(i), to: this is an address of another chain: TRON",
                        "row 3 (good) is a duplicate",
                        "same id",
                        "same nonce",
                        "same asset",
                        "nothing was signed");
    }
}
