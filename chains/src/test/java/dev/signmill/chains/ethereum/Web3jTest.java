package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.AccessListObject;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.protocol.ObjectMapperFactory;
import org.web3j.protocol.core.methods.request.Transaction;

/** The peer that needs no installing. It has no type 4, and no type 3 without a sidecar. */
class Web3jTest {
    private final SplittableRandom random = new SplittableRandom(Inputs.seed());

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private BigInteger integer(int bits) {
        return new BigInteger(1, bytes(32)).shiftRight(256 - random.nextInt(bits + 1));
    }

    @Test
    void drawnTransactionsHaveTheSameBytes() throws Exception {
        String from = EthereumAddress.of(Signing.KEY.publicKey()).toString();
        for (int i = 0; i < 3_000; i++) {
            long chainId = 1 + integer(50).longValue();
            BigInteger nonce = integer(63);
            BigInteger gas = integer(63);
            BigInteger tip = integer(100);
            BigInteger price = tip.add(integer(100));
            BigInteger value = integer(256);
            EthereumAddress to = EthereumAddress.fromBytes(bytes(20));
            String data = HexText.prefixed(bytes(i % 2 * random.nextInt(300)));
            int type = i % 3;
            Transaction request = new Transaction(
                    from,
                    nonce,
                    type < 2 ? price : null,
                    gas,
                    to.toString(),
                    value,
                    data,
                    chainId,
                    type < 2 ? null : tip,
                    type < 2 ? null : price);
            ObjectNode json = ObjectMapperFactory.getObjectMapper().valueToTree(request);
            List<AccessListObject> access =
                    List.of(new AccessListObject(to.toString(), List.of(HexText.prefixed(bytes(32)))));
            if (type == 1) {
                json.set("accessList", ObjectMapperFactory.getObjectMapper().valueToTree(access));
            }
            RawTransaction theirs = switch (type) {
                case 0 -> RawTransaction.createTransaction(nonce, price, gas, to.toString(), value, data);
                case 1 ->
                    RawTransaction.createTransaction(chainId, nonce, price, gas, to.toString(), value, data, access);
                default ->
                    RawTransaction.createTransaction(chainId, nonce, gas, to.toString(), value, data, tip, price);
            };
            String unsigned = HexText.prefixed(
                    type == 0 ? TransactionEncoder.encode(theirs, chainId) : TransactionEncoder.encode(theirs));
            EthereumTransaction ours = EthereumTransaction.fromJson(json.toString());
            assertThat(ours.toHex()).isEqualTo(unsigned);
            assertThat(EthereumTransaction.fromHex(unsigned).toHex()).isEqualTo(unsigned);
            assertThat(EthereumTransaction.fromHex(unsigned).effects()).isEqualTo(ours.effects());

            Answer answer = Signing.sign(ours, Signing.KEY);
            Sign.SignatureData signature = new Sign.SignatureData(
                    (byte) (27 + answer.recoveryId()),
                    Arrays.copyOf(answer.signature(), 32),
                    Arrays.copyOfRange(answer.signature(), 32, 64));
            assertThat(Inputs.bytes(answer.signedTransaction()))
                    .isEqualTo(TransactionEncoder.encode(
                            theirs,
                            type == 0 ? TransactionEncoder.createEip155SignatureData(signature, chainId) : signature));
        }
    }
}
