package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.rlp.RlpWriter;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.testing.Anvil;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class AnvilTest {
    private static final int CHAIN = 31_337;
    private static final BigInteger PRICE = BigInteger.TEN.pow(10);
    private static final EthereumAddress PAYEE = EthereumAddress.parse(Transfers.TO);
    private static final String SENDER =
            EthereumAddress.of(Signing.KEY.publicKey()).toString();

    /** Deploys a token that, on any call, adds the second argument to the slot that the first names. */
    private static final byte[] TOKEN_CODE = Inputs.bytes("6c" + "60243560043554016004355500" + "600052600d6013f3");

    /** The point at infinity: the commitment and the proof of a blob of zeros. */
    private static final byte[] INFINITY = Arrays.copyOf(new byte[] {(byte) 0xc0}, 48);

    private int nonce;

    private EthereumTransaction.Builder next() {
        return EthereumTransaction.builder()
                .chainId(CHAIN)
                .nonce(nonce++)
                .gas(200_000)
                .transfer(PAYEE, BigInteger.ONE);
    }

    private EthereumTransaction.Builder nextWithFees() {
        return next().fees(PRICE, BigInteger.ONE);
    }

    @Test
    void itMinesEachTypeAndATokenTransfer() throws Exception {
        try (Anvil anvil = new Anvil()) {
            anvil.call("anvil_setBalance", SENDER, "0xde0b6b3a7640000");
            mine(anvil, next().gasPrice(PRICE), 0);
            mine(anvil, next().gasPrice(PRICE).access(PAYEE, List.of(new byte[32])), 1);
            mine(anvil, nextWithFees(), 2);
            byte[] blobHash = MessageDigest.getInstance("SHA-256").digest(INFINITY);
            blobHash[0] = 1;
            mine(anvil, nextWithFees().blobs(PRICE, List.of(blobHash)), 3);

            EthereumAddress token =
                    EthereumAddress.parse(mine(anvil, nextWithFees().create(TOKEN_CODE, BigInteger.ZERO), 2)
                            .get("contractAddress")
                            .asText());
            mine(anvil, nextWithFees().tokenTransfer(token, PAYEE, BigInteger.TEN.pow(30)), 2);
            assertThat(anvil.call("eth_getStorageAt", token.toString(), PAYEE.toString(), "latest")
                            .asText())
                    .isEqualTo("0x%064x".formatted(BigInteger.TEN.pow(30)));

            Authorization authorization = Authorization.of(CHAIN, token, nonce + 1);
            mine(
                    anvil,
                    nextWithFees().authorization(authorization, Ecdsa.sign(Signing.KEY, Signing.digest(authorization))),
                    4);
            assertThat(anvil.call("eth_getCode", SENDER, "latest").asText())
                    .isEqualTo("0xef0100" + HexText.bare(token.toBytes()));
            assertThat(anvil.call("eth_getBalance", PAYEE.toString(), "latest").asText())
                    .isEqualTo("0x5");

            // The judge can say no: a signature over other bytes is some penniless account's.
            nonce++;
            Answer other = Signing.sign(Transfers.with(""), Signing.KEY);
            Answer forged = Signing.plan(nextWithFees().build(), Signing.KEY)
                    .assemble(List.of(new Signature(other.signature(), other.recoveryId())));
            assertThat(anvil.ask("eth_sendRawTransaction", forged.signedTransaction())
                            .at("/error/message")
                            .asText())
                    .containsIgnoringCase("insufficient funds");
        }
    }

    private static JsonNode mine(Anvil anvil, EthereumTransaction.Builder builder, int type) throws Exception {
        Answer answer = Signing.sign(builder.build(), Signing.KEY);
        String sent = type == 3 ? withSidecar(answer.signedTransaction()) : answer.signedTransaction();
        assertThat(anvil.call("eth_sendRawTransaction", sent).asText()).isEqualTo(answer.transactionId());
        anvil.call("evm_mine");
        JsonNode receipt = anvil.call("eth_getTransactionReceipt", answer.transactionId());
        assertThat(receipt.get("status").asText()).isEqualTo("0x1");
        assertThat(receipt.get("type").asText()).isEqualTo("0x" + type);
        assertThat(receipt.get("from").asText()).isEqualToIgnoringCase(answer.from());
        return receipt;
    }

    private static String withSidecar(String signed) {
        byte[] bytes = Inputs.bytes(signed);
        RlpWriter out = new RlpWriter(0).raw(bytes, 0, bytes.length);
        for (byte[] part : List.of(new byte[131_072], INFINITY, INFINITY)) {
            int mark = out.size();
            out.string(part).closeList(mark);
        }
        return HexText.prefixed(out.closeList(1).toBytes());
    }
}
