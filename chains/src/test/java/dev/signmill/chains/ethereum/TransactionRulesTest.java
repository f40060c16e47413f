package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.rlp.RlpReader;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionRulesTest {
    private static final String ROOT = "ethereumTransaction";
    private static final String SIGNED = "'yParity':0,'r':1,'s':1";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'to':null | to | create
            'to':'' | to | create
            'to':'0x','data':'0x60' | to | create
            'to':null,'create':false,'data':'0x60' | to | create
            'to':null,'create':true | data | code
            'create':true,'data':'0x60' | to | with create
            'create':'yes' | create | true or false
            'to':null,'create':true,'data':'0x60','type':3,'maxFeePerBlobGas':1 | create | type 3
            'to':null,'create':true,'data':'0x60','type':4 | create | type 4
            'value':-1 | value | negative
            'value':'-0x1' | value | negative
            'value':1.5 | value | whole number
            'value':1e18 | value | whole number
            'value':'1.0' | value | whole number
            'value':'ff' | value | whole number
            'value':' 1' | value | whole number
            'value':'+1' | value | whole number
            'value':'١' | value | whole number
            'value':'' | value | no digits
            'value':'0x' | value | no digits
            'value':true | value | is true
            'value':'0x10000000000000000000000000000000000000000000000000000000000000000' | value | 2^256
            'nonce':'0x10000000000000000' | nonce | 2^64
            'nonce':'0xffffffffffffffff' | nonce | EIP-2681
            'gas':18446744073709551616 | gas | 2^64
            'maxFeePerGas':'0x1000000000000000000000000000000000000000000000000000000000000000' | maxFeePerGas | times the gas
            'gasprice':1 | gasprice | unknown
            'blobs':[] | blobs | unknown
            'nonce':1,'nonce':1 | nonce | twice
            'value':null,'value':1 | value | twice
            'type':0,'gasPrice':1,'maxFeePerGas':null,'maxPriorityFeePerGas':null,'accessList':[] | accessList | type 0
            'type':2,'gasPrice':1 | gasPrice | type 2
            'gasPrice':1 | gasPrice | type 2
            'type':1,'gasPrice':1 | maxFeePerGas | type 1
            'type':1,'gasPrice':1,'maxFeePerGas':null | maxPriorityFeePerGas | type 1
            'type':2,'maxFeePerBlobGas':1 | maxFeePerBlobGas | type 2
            'type':2,'blobVersionedHashes':[] | blobVersionedHashes | type 2
            'type':2,'authorizationList':[] | authorizationList | type 2
            'type':5 | type | 0 to 4
            'type':4294967298 | type | 0 to 4
            'type':'deposit' | type | 0 to 4
            'nonce':null | nonce | no default
            'gas':null | gas | no default
            'maxFeePerGas':null | maxFeePerGas | no default
            'maxPriorityFeePerGas':null | maxPriorityFeePerGas | no default
            'type':0,'maxFeePerGas':null,'maxPriorityFeePerGas':null | gasPrice | no default
            'chainId':null | chainId | every chain
            'chainId':0 | chainId | every chain
            'data':'0x01','input':'0x02' | input | differs from data
            'gasLimit':21001 | gasLimit | differs from gas
            'data':'0x1' | data | not hex
            'data':'0xzz' | data | not hex
            'data':'cafe' | data | 0x
            'to':'0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD' | to | checksum
            'to':'0x5aaeb6053f3e94c9b9a09f33669435e7ef1bea' | to | 40 hex digits
            'to':'0x5aaeb6053f3e94c9b9a09f33669435e7ef1beaed00' | to | 40 hex digits
            'from':'0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD' | from | checksum
            'maxPriorityFeePerGas':31 | maxPriorityFeePerGas | above maxFeePerGas
            'accessList':[{'address':'$TO','storageKeys':['0x01']}] | accessList[0].storageKeys[0] | exactly 32
            'accessList':[{'address':'$TO','storageKeys':[],'keys':[]}] | accessList[0].keys | unknown
            'accessList':{} | accessList | an array
            'maxFeePerBlobGas':1 | blobVersionedHashes | no hash
            'maxFeePerBlobGas':1,'blobVersionedHashes':[] | blobVersionedHashes | no hash
            'blobVersionedHashes':['$BLOB'] | maxFeePerBlobGas | no default
            'maxFeePerBlobGas':1,'blobVersionedHashes':['$BLOB','0x01'] | blobVersionedHashes[1] | 32 bytes
            'maxFeePerBlobGas':1,'blobVersionedHashes':['0x0200000000000000000000000000000000000000000000000000000000000000'] | blobVersionedHashes[0] | start with 01
            'type':4 | authorizationList | at least one
            'authorizationList':[] | authorizationList | at least one
            'authorizationList':[{'chainId':0,'address':'$TO','nonce':1,'yParity':0,'r':1,'s':1}] | authorizationList[0].chainId | every chain
            'authorizationList':[{'chainId':1,'address':'$TO','nonce':1}] | authorizationList[0].yParity | missing
            'authorizationList':[{'chainId':1,'address':'$TO','nonce':1,'yParity':2,'r':1,'s':1}] | authorizationList[0].yParity | too large
            'authorizationList':[{'chainId':1,'address':'$TO','nonce':1,'yParity':0,'v':28,'r':1,'s':1}] | authorizationList[0].yParity | differ
            'authorizationList':[{'chainId':1,'address':'$TO','nonce':1,'signature':'0x00'}] | authorizationList[0].signature | 65
            """)
    void aBadFieldIsRefusedByName(String changes, String field, String words) {
        Inputs.refused(() -> Transfers.with(changes), ROOT + "." + field, words);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'value':'5'",
                "'value':'0x5'",
                "'value':'0x0005'",
                "'type':2",
                "'type':'0x2'",
                "'type':'eip1559'",
                "'type':null,'gasPrice':null,'sig':null",
                "'gas':null,'gasLimit':'21000'",
                "'gasLimit':'0x5208'",
                "'data':'0x','input':'0x'",
                "'accessList':[]",
                "'create':false",
                "'to':'0x5aaeb6053f3e94c9b9a09f33669435e7ef1beaed'",
                "'to':'0x5AAEB6053F3E94C9B9A09F33669435E7EF1BEAED'"
            })
    void otherSpellingsGiveTheSameBytes(String changes) {
        assertThat(Transfers.with(changes).toHex())
                .isEqualTo("0x02df0107021e825208945aaeb6053f3e94c9b9a09f33669435e7ef1beaed0580c0");
    }

    @Test
    void quantitiesAreExactAtEverySize() {
        for (int bits = 1; bits <= 256; bits++) {
            for (BigInteger value : List.of(
                    BigInteger.TWO.pow(bits).subtract(BigInteger.ONE),
                    BigInteger.TWO.pow(bits - 1),
                    BigInteger.TEN.pow(bits * 3 / 10))) {
                for (String written : List.of(
                        value.toString(), "'" + value + "'", "'0x" + value.toString(16) + "'", "'00" + value + "'")) {
                    assertThat(((Effect.Transfer) Transfers.with("'value':" + written)
                                            .effects()
                                            .get(0))
                                    .amount())
                            .isEqualTo(value);
                }
            }
        }
        Inputs.refused(() -> Transfers.with("'value':'" + "9".repeat(1_000_000) + "'"), ROOT + ".value", "too large");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            02df0107021e825208$0580c000 | | left over
            02f81f0107021e825208$0580c0 | | long form
            02e0018107021e825208$0580c0 | .nonce | needless length
            02e00107021e83005208$0580c0 | .gas | leading zero
            02df0100021e825208$0580c0 | .nonce | leading zero
            02df01c0021e825208$0580c0 | .nonce | a list stands
            02df0107021e825208$058080 | .accessList | a string stands
            02de0107021e825208$0580 | .accessList | cut short
            02e20107021e825208$0580c0800101 | | signed already
            02f70107021e825208$0580d8d7$c080 | .accessList[0] | left over
            02df8007021e825208$0580c0 | .chainId | every chain
            02cb0107021e825208800560c0 | .to | create
            02cc0107021e82520881ff0580c0 | .to | exactly 20
            dc071e825208$0580 | .chainId | every chain
            df071e825208$0580250101 | | signed already
            df071e825208$0580018001 | | signed already
            00df071e825208$0580018080 | | a string stands
            05c0 | | 0 to 4
            03c4c0c0c0c0 | | sidecar
            0x | | cut short
            0x0 | | not hex
            """)
    void badBytesAreRefused(String hex, String field, String words) {
        String unsigned = hex.replace("$", "94" + Transfers.TO.substring(2));
        Inputs.refused(() -> EthereumTransaction.fromHex(unsigned), ROOT + (field == null ? "" : field), words);
    }

    @Test
    void fromMustBeTheKeys() {
        String own = EthereumAddress.of(Signing.KEY.publicKey()).toString();
        assertThat(Signing.sign(Transfers.with("'from':'" + own + "'"), Signing.KEY)
                        .from())
                .isEqualTo(own);
        Inputs.refused(() -> Signing.sign(Transfers.with("'from':'$TO'"), Signing.KEY), ROOT + ".from", own);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1",
                "109",
                "110",
                "111",
                "4611686018427387904",
                "9223372036854775807",
                "115792089237316195423570985008687907853269984665640564039457584007913129639935"
            })
    void aLegacyVGrowsWithTheChainId(String chainId) {
        Answer answer = Signing.sign(Transfers.legacy("'chainId':" + chainId), Signing.KEY);
        List<byte[]> items = new RlpReader(Inputs.bytes(answer.signedTransaction()), 0).list(RlpReader::string);
        assertThat(new BigInteger(1, items.get(6)))
                .isEqualTo(new BigInteger(chainId)
                        .multiply(BigInteger.TWO)
                        .add(BigInteger.valueOf(35 + answer.recoveryId())));
    }

    @Test
    void rAndSLoseTheirZerosAndAddressesAndKeysKeepTheirs() {
        String address = "00".repeat(19) + "01";
        byte[] signature = new byte[64];
        signature[31] = 0x7f;
        signature[33] = (byte) 0x80;
        Plan plan = Signing.plan(
                Transfers.with("'to':'0x" + address + "','accessList':[['$TO',['0x" + "00".repeat(32) + "']]]"),
                Signing.KEY);
        assertThat(plan.assemble(List.of(new Signature(signature, 0))).signedTransaction())
                .contains("94" + address)
                .endsWith("e1a0" + "00".repeat(32) + "80" + "7f" + "9f80" + "00".repeat(30));
        assertThatIllegalStateException().isThrownBy(() -> plan.assemble(List.of(new Signature(signature, 2))));
    }

    @Test
    void sizesHaveLimits() {
        assertThat(Transfers.with("'data':'0x" + "00".repeat(262_000) + "'").toHex())
                .hasSizeGreaterThan(524_000);
        Inputs.refused(() -> Transfers.with("'data':'0x" + "00".repeat(262_144) + "'"), ROOT, "262144");
        Inputs.refused(() -> EthereumTransaction.fromHex("00".repeat(262_145)), ROOT, "262144");
        String entry = "{'chainId':1,'address':'$TO','nonce':1," + SIGNED + "}";
        assertThat(Transfers.with("'authorizationList':" + Collections.nCopies(256, entry))
                        .effects())
                .hasSize(258);
        Inputs.refused(
                () -> Transfers.with("'authorizationList':" + Collections.nCopies(257, entry)),
                ROOT + ".authorizationList",
                "256");
        Inputs.refused(() -> EthereumTransaction.fromJson("[".repeat(100_000)), ROOT, "64 levels");
        Inputs.refused(() -> EthereumTransaction.fromJson(" ".repeat(5 << 20)), ROOT, "too long");
    }

    @Test
    void textThatIsNotOneObjectIsRefused() {
        Inputs.refused(() -> EthereumTransaction.fromJson(""), ROOT, "empty");
        Inputs.refused(() -> EthereumTransaction.fromJson("{\"a\":"), ROOT, "not valid JSON");
        Inputs.refused(() -> EthereumTransaction.fromJson("{} {}"), ROOT, "one value");
        Inputs.refused(() -> EthereumTransaction.fromJson("[]"), ROOT, "an object");
        Inputs.refused(() -> EthereumTransaction.fromJson("{\"\\u001b[2J\":1}"), ROOT + ".\\u001b[2J", "unknown");
    }
}
