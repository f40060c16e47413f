package dev.signmill.examples;

import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.ethereum.EthereumTransaction;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;

final class Transactions {
    private Transactions() {}

    static EthereumTransaction withdrawal() {
        // example begins
        EthereumTransaction withdrawal = EthereumTransaction.builder()
                .chainId(1)
                .nonce(7)
                .gas(65_000)
                .fees(BigInteger.valueOf(30_000_000_000L), BigInteger.valueOf(1_000_000_000))
                .tokenTransfer(
                        EthereumAddress.parse("0xdAC17F958D2ee523a2206206994597C13D831ec7"),
                        EthereumAddress.parse("0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed"),
                        BigInteger.valueOf(1_500_000))
                .build();
        withdrawal.effects(); // a Transfer of the token, and a Fee
        // example ends
        return withdrawal;
    }

    static void printPayments(Path file) throws IOException {
        // example begins
        Psbt psbt = Psbt.parse(Files.readAllBytes(file));
        for (Effect effect : psbt.effects()) {
            if (effect instanceof Effect.Transfer payment && payment.to() instanceof BitcoinAddress to) {
                System.out.println(payment.amount() + " satoshis to " + to.on(BitcoinAddress.Network.MAIN));
            }
        }
        // example ends
    }
}
