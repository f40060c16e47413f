package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.SigningKey;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.web3j.rlp.RlpDecoder;
import org.web3j.rlp.RlpEncoder;
import org.web3j.rlp.RlpList;
import org.web3j.rlp.RlpString;
import org.web3j.rlp.RlpType;

class TransactionVectorsTest {
    private static final List<String> FORMS = List.of("Eip155", "Berlin", "London", "Cancun");

    @Test
    void eip155() {
        JsonNode vector = Vectors.json("eip-155/example.json");
        EthereumTransaction transaction = EthereumTransaction.fromJson(
                vector.withObject("transaction").put("chainId", 1).toString());
        assertThat(transaction.toHex()).isEqualTo(vector.get("signingData").asText());
        assertThat(Signing.sign(transaction, Signing.KEY).signedTransaction())
                .isEqualTo(vector.get("signedTransaction").asText());
    }

    @Test
    void ethersCasesAreSignedAlikeOrRefusedForTheirReason() {
        int signed = 0;
        for (JsonNode vector : Vectors.cases(Vectors.json("ethereum-transactions/ethers-subset.json"), 84)) {
            SigningKey key = Signing.key(vector.get("privateKey").asText());
            assertThatExceptionOfType(BadPayloadException.class)
                    .isThrownBy(() -> EthereumTransaction.fromHex(
                            vector.get("unsignedLegacy").asText()));
            for (int type = 0; type < 4; type++) {
                ObjectNode fields = fieldsOf(vector.get("transaction").deepCopy(), type);
                String unsigned = vector.get("unsigned" + FORMS.get(type)).asText();
                String fault = faultOf(fields, type);
                if (fault != null) {
                    Inputs.refused(
                            () -> EthereumTransaction.fromJson(fields.toString()), "ethereumTransaction." + fault, "");
                    assertThatExceptionOfType(BadPayloadException.class)
                            .isThrownBy(() -> EthereumTransaction.fromHex(unsigned));
                    continue;
                }
                EthereumTransaction transaction = EthereumTransaction.fromJson(fields.toString());
                assertThat(transaction.toHex()).isEqualTo(unsigned);
                assertThat(Signing.sign(transaction, key).signedTransaction())
                        .isEqualTo(vector.get("signed" + FORMS.get(type)).asText());
                if (fields.has("to")) {
                    assertThat(EthereumTransaction.fromHex(unsigned).toHex()).isEqualTo(unsigned);
                }
                signed++;
            }
        }
        assertThat(signed).isGreaterThan(150);
    }

    /** The source has the fields of all types in one object, and leaves zeros out. */
    private static ObjectNode fieldsOf(ObjectNode fields, int type) {
        List.of("nonce", "gasLimit", "gasPrice", "maxFeePerGas", "maxPriorityFeePerGas", "maxFeePerBlobGas")
                .forEach(name -> fields.put(name, fields.path(name).asText("0").replaceFirst("^0x$", "0")));
        fields.remove(type < 2 ? List.of("maxFeePerGas", "maxPriorityFeePerGas") : List.of("gasPrice"));
        fields.remove(type < 3 ? List.of("maxFeePerBlobGas", "blobVersionedHashes") : List.of());
        fields.remove(type < 1 ? List.of("accessList") : List.of());
        return fields.put("type", type).put("create", !fields.has("to"));
    }

    private static String faultOf(JsonNode fields, int type) {
        if (fields.path("chainId").asText().matches("(0x)?0*")) {
            return "chainId";
        }
        if (!fields.has("to") && (type == 3 || fields.path("data").asText().length() <= 2)) {
            return type == 3 ? "create" : "data";
        }
        return type == 3 && fields.path("blobVersionedHashes").isEmpty() ? "blobVersionedHashes" : null;
    }

    @Test
    void minedType4Transactions() {
        for (JsonNode vector : Vectors.cases(Vectors.json("eip-7702/signed.json"), 2)) {
            Answer answer = Signing.sign(
                    EthereumTransaction.fromJson(vector.get("transaction").toString()),
                    Signing.key(vector.get("privateKey").asText()));
            assertThat(answer.signedTransaction())
                    .isEqualTo(vector.get("signedTransaction").asText());
            assertThat(answer.transactionId()).isEqualTo(vector.get("hash").asText());
        }
    }

    @Test
    void ethAccountsType4Transactions() {
        List<JsonNode> vectors =
                Vectors.cases(Vectors.json("eip-7702/eth-account.json").get("transactions"), 3);
        for (JsonNode vector : vectors.subList(0, 2)) {
            assertThat(Signing.digest(new Signed(vector.get("signedTransaction").asText()).unsigned()))
                    .isEqualTo(Inputs.bytes(vector.get("signingHash").asText()));
        }
        Inputs.refused(
                new Signed(vectors.get(2).get("signedTransaction").asText())::unsigned,
                "ethereumTransaction.authorizationList[0].chainId",
                "every chain");
    }

    /** These are signed, and we read no signature: each is judged without it, and the valid ones are put together again. */
    @Test
    void theConsensusTestsOfDecoding() {
        Map<String, Integer> seen = new TreeMap<>();
        for (JsonNode vector : Vectors.cases(Vectors.json("ethereum-transactions/decoding.json"), 126)) {
            String hex = vector.get("txbytes").asText();
            String fault = vector.path("exception").asText();
            Signed signed = new Signed(hex);
            // With an r and s of zero, a legacy one is EIP-155's unsigned form.
            if (signed.fromEnd(1).signum() != 0 || signed.fromEnd(2).signum() != 0) {
                assertThatExceptionOfType(BadPayloadException.class).isThrownBy(() -> EthereumTransaction.fromHex(hex));
            }
            String outcome;
            if (fault.matches(".*(INVALID_CHAINID|_VRS|ZEROS_[VRS]|RECOVERY_FAIL)")) {
                outcome = "fault in the signature";
            } else if (!fault.isEmpty()) {
                assertThatThrownBy(signed::unsigned, fault)
                        .isInstanceOfSatisfying(
                                BadPayloadException.class,
                                e -> assertThat(e.path())
                                        .containsPattern("\\.(to|nonce|value|gasPrice|max.*|accessList.*)$"));
                outcome = "refused";
            } else if (signed.creates()) {
                Inputs.refused(signed::unsigned, "ethereumTransaction.to", "create");
                outcome = "creation";
            } else if (signed.isUnprotected()) {
                assertThat(signed.unsigned().effects()).hasSizeGreaterThan(1);
                outcome = "valid fields, no chain id";
            } else {
                RecoverableSignature signature = signed.signature();
                NonZeroPoint sender = Ecdsa.recover(Signing.digest(signed.unsigned()), signature)
                        .orElseThrow();
                Answer answer = Payload.of(signed.unsigned())
                        .plan(SignerKey.single(sender), List.of())
                        .assemble(List.of(Signature.ecdsa(signature)));
                assertThat(answer.signedTransaction()).isEqualTo(hex);
                assertThat(answer.transactionId()).endsWith(vector.get("hash").asText());
                assertThat(answer.from())
                        .endsWithIgnoringCase(vector.get("sender").asText());
                outcome = "rebuilt";
            }
            seen.merge(outcome, 1, Integer::sum);
        }
        assertThat(seen)
                .as(seen.toString())
                .containsEntry("fault in the signature", 60)
                .containsEntry("refused", 28)
                .containsKey("rebuilt");
    }

    /** A signed transaction, taken apart by web3j's lax reader, which keeps a field's padding. */
    private static final class Signed {
        private final int type;
        private final List<RlpType> items;

        Signed(String hex) {
            byte[] bytes = Inputs.bytes(hex);
            type = Math.max(bytes[0], 0);
            items = ((RlpList) RlpDecoder.decode(Arrays.copyOfRange(bytes, type > 0 ? 1 : 0, bytes.length))
                            .getValues()
                            .get(0))
                    .getValues();
        }

        /** A legacy one is taken to be for chain 1. */
        EthereumTransaction unsigned() {
            List<RlpType> fields = new ArrayList<>(items.subList(0, items.size() - 3));
            if (type == 0) {
                fields.addAll(List.of(RlpString.create(1), RlpString.create(0), RlpString.create(0)));
            }
            return EthereumTransaction.fromHex(
                    (type > 0 ? "0" + type : "") + HexText.bare(RlpEncoder.encode(new RlpList(fields))));
        }

        boolean creates() {
            return ((RlpString) items.get(3 + type)).getBytes().length == 0;
        }

        boolean isUnprotected() {
            return type == 0 && fromEnd(3).intValue() < 35;
        }

        RecoverableSignature signature() {
            return EcdsaSignature.fromCompact(Inputs.bytes("%064x%064x".formatted(fromEnd(2), fromEnd(1))))
                    .orElseThrow()
                    .withRecoveryId(fromEnd(3).intValue() - (type == 0 ? 37 : 0));
        }

        private BigInteger fromEnd(int place) {
            return ((RlpString) items.get(items.size() - place)).asPositiveBigInteger();
        }
    }
}
