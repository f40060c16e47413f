package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.abi.Words;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.SigningKey;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Sign;

class AuthorizationTest {
    private static final EthereumAddress DELEGATE = EthereumAddress.parse(Transfers.TOKEN);

    private static EthereumTransaction carrying(SigningKey authority, long... nonces) {
        EthereumTransaction.Builder builder = Transfers.builder();
        for (long nonce : nonces) {
            Authorization authorization = Authorization.of(1, DELEGATE, nonce);
            builder.authorization(authorization, Ecdsa.sign(authority, Signing.digest(authorization)));
        }
        return builder.build();
    }

    @Test
    void thePublicVector() {
        JsonNode vector = Vectors.json("eip-7702/eth-account.json").get("authorization");
        Authorization authorization = Authorization.fromJson(vector.<ObjectNode>deepCopy()
                .retain("chainId", "address", "nonce")
                .toString());
        Answer answer =
                Signing.sign(authorization, Signing.key(vector.get("privateKey").asText()));
        assertThat(Signing.digest(authorization))
                .isEqualTo(Inputs.bytes(vector.get("hash").asText()));
        assertThat(answer.signature())
                .isEqualTo(
                        Inputs.bytes(vector.get("r").asText() + vector.get("s").asText()));
        assertThat(answer.recoveryId()).isEqualTo(vector.get("yParity").asInt());
    }

    @Test
    void itIsADelegationAloneAndInATransaction() {
        EthereumAddress zero = EthereumAddress.fromBytes(new byte[20]);
        assertThat(Authorization.of(1, zero, 0).effects()).containsExactly(new Effect.Delegation(BigInteger.ONE, zero));
        assertThat(carrying(Signing.KEY, 8).effects()).contains(new Effect.Delegation(BigInteger.ONE, DELEGATE));
    }

    @Test
    void badOnesAreRefused() {
        Inputs.refused(() -> Authorization.of(0, DELEGATE, 1), "authorization.chainId", "every chain");
        Inputs.refused(() -> Authorization.of(1, DELEGATE, -1), "authorization.nonce", "negative");
        Inputs.refused(
                () -> Authorization.fromJson(Inputs.json("{'chainId':1,'nonce':1}")),
                "authorization.address",
                "missing");
        Inputs.refused(
                () -> Authorization.fromJson(Inputs.json("{'executor':'self'}")), "authorization.executor", "unknown");
    }

    @Test
    void theSendersOwnFollowItsTransaction() {
        assertThat(Signing.sign(carrying(Signing.KEY, 8, 9), Signing.KEY).signedTransaction())
                .startsWith("0x04");
        assertThat(Signing.sign(carrying(Signing.key("11".repeat(32)), 7), Signing.KEY)
                        .signedTransaction())
                .startsWith("0x04");
        Inputs.refused(
                () -> Signing.plan(carrying(Signing.KEY, 7), Signing.KEY),
                "ethereumTransaction.authorizationList[0].nonce",
                "nonce 8");
        Inputs.refused(
                () -> Signing.plan(carrying(Signing.KEY, 8, 8), Signing.KEY),
                "ethereumTransaction.authorizationList[1].nonce",
                "nonce 9");
    }

    @Test
    void theSendersOwnAreRefusedWhereANodeWouldSkipThem() {
        Authorization elsewhere = Authorization.of(2, DELEGATE, 8);
        EthereumTransaction onAnotherChain = Transfers.builder()
                .authorization(elsewhere, Ecdsa.sign(Signing.KEY, Signing.digest(elsewhere)))
                .build();
        Inputs.refused(
                () -> Signing.plan(onAnotherChain, Signing.KEY),
                "ethereumTransaction.authorizationList[0].chainId",
                "for chain 1");

        Authorization here = Authorization.of(1, DELEGATE, 8);
        RecoverableSignature low = Ecdsa.sign(Signing.KEY, Signing.digest(here));
        byte[] twin = low.toCompact();
        BigInteger highS = Sign.CURVE_PARAMS.getN().subtract(new BigInteger(1, twin, 32, 32));
        System.arraycopy(Words.of(highS), 0, twin, 32, 32);
        EthereumTransaction withHighS = Transfers.builder()
                .authorization(
                        here, EcdsaSignature.fromCompact(twin).orElseThrow().withRecoveryId(low.recoveryId() ^ 1))
                .build();
        Inputs.refused(
                () -> Signing.plan(withHighS, Signing.KEY), "ethereumTransaction.authorizationList[0].s", "low S");
    }

    @Test
    void ourAnswerGoesIntoAListAsItIs() {
        Answer answer = Signing.sign(Authorization.of(1, DELEGATE, 8), Signing.KEY);
        String signature = "'signature':'" + HexText.bare(answer.signature());
        for (String form : List.of(
                signature + "','recoveryId':" + answer.recoveryId(),
                signature + Integer.toHexString(27 + answer.recoveryId()) + "'")) {
            assertThat(Transfers.with("'authorizationList':[{'chainId':1,'contractAddress':'" + DELEGATE
                                    + "','nonce':8," + form + "}]")
                            .toHex())
                    .isEqualTo(carrying(Signing.KEY, 8).toHex());
        }
    }
}
