package dev.signmill.benchmarks.protocols;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.silentpayments.SilentAddress;
import dev.signmill.crypto.silentpayments.SilentScanner;
import dev.signmill.crypto.silentpayments.SilentSender;
import dev.signmill.crypto.silentpayments.SilentTransaction;
import fr.acinq.secp256k1.Secp256k1;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * 4,096 transactions of P2WPKH inputs and two Taproot outputs, of which one in 256 pays the scanner. Ours scans them from their
 * bytes. The binding has no scanning, so it does one ECDH and one public-key creation for each.
 */
final class SilentBlock {
    private static final int TRANSACTIONS = 4_096;
    private static final int ONE_IN = 256;
    private static final byte[] NO_SCRIPT = {};

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Spend(String id, byte[] script, List<byte[]> witness) {}

    private record Raw(List<Spend> spends, List<byte[]> outputs) {}

    private final Secp256k1 peer = Secp256k1.get();
    private final SecureRandom random = new SecureRandom();
    private final SigningKey scanKey = SigningKey.random(random);
    private final SilentScanner scanner;
    private final List<Raw> block = new ArrayList<>();

    SilentBlock(int inputs, int labels) {
        scanner = SilentScanner.of(
                scanKey,
                NonZeroPoint.random(random),
                IntStream.rangeClosed(1, labels).toArray());
        for (int i = 0; i < TRANSACTIONS; i++) {
            List<Spend> spends = new ArrayList<>();
            List<SilentSender.Coin> coins = new ArrayList<>();
            while (spends.size() < inputs) {
                SigningKey key = SigningKey.random(random);
                String id = HexFormat.of().formatHex(NonZeroPoint.random(random).toXOnly());
                byte[] script = BitcoinAddress.p2wpkh(key.publicKey(), BitcoinAddress.Network.MAIN)
                        .toBytes();
                spends.add(new Spend(
                        id, script, List.of(new byte[71], key.publicKey().toBytes())));
                coins.add(SilentSender.Coin.of(id, 0, script, key));
            }
            byte[] second = i % ONE_IN > 0
                    ? anyOutput()
                    : SilentSender.outputScripts(coins, List.of(scanner.address(SilentAddress.Network.MAIN, labels)))
                            .get(0);
            block.add(new Raw(spends, List.of(anyOutput(), second)));
        }
    }

    private byte[] anyOutput() {
        return BitcoinAddress.p2tr(NonZeroPoint.random(random), BitcoinAddress.Network.MAIN)
                .toBytes();
    }

    int ours() {
        List<SilentTransaction> transactions = new ArrayList<>(TRANSACTIONS);
        for (Raw raw : block) {
            List<SilentTransaction.Input> inputs = new ArrayList<>();
            for (Spend spend : raw.spends) {
                inputs.add(SilentTransaction.Input.of(spend.id, 0, spend.script, NO_SCRIPT, spend.witness));
            }
            transactions.add(SilentTransaction.of(inputs, raw.outputs));
        }
        Workload.require(scanner.scan(transactions).size() == TRANSACTIONS / ONE_IN);
        return TRANSACTIONS;
    }

    int theirs() {
        byte[] secret = scanKey.secret().toBytes();
        for (Raw raw : block) {
            byte[] shared = peer.ecdh(secret, raw.spends.get(0).witness.get(1));
            Workload.require(peer.pubkeyCreate(shared).length == 65);
        }
        return TRANSACTIONS;
    }
}
