package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.eip712.TypedDataPayload;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedDataTest {
    private static final String DOMAIN = "'name':'Token','chainId':1,'verifyingContract':'" + Transfers.TOKEN + "'";

    private static TypedData of(String types, String primaryType, String domain, String message) {
        return TypedData.fromJson(Inputs.json("{'types':{%s},'primaryType':%s,'domain':{%s},'message':%s}"
                .formatted(types, primaryType, domain, message)));
    }

    /** Such as {@code struct("A", "uint8 x")}. */
    private static String struct(String name, String... members) {
        return Stream.of(members)
                .map(member -> "{'type':'%s','name':'%s'}".formatted((Object[]) member.split(" ", 2)))
                .collect(Collectors.joining(",", "'" + name + "':[", "]"));
    }

    private static TypedData oneField(String type, String value) {
        return of(struct("A", type + " x"), "'A'", DOMAIN, "{'x':" + value + "}");
    }

    @Test
    void theMailOfTheEip() {
        JsonNode vector = Vectors.json("eip-712/mail.json");
        TypedData mail = TypedData.fromJson(vector.get("typedData").toString());
        assertThat(mail.digest())
                .isEqualTo(Inputs.bytes(vector.get("signingHash").asText()));
        assertThat(Signing.sign(mail, Signing.key(vector.get("privateKey").asText()))
                        .signature())
                .isEqualTo(Inputs.bytes(vector.get("signature").asText()));
        assertThat(TypedDataPayload.read(new Json.Str(vector.get("typedData").toString()))
                        .digest())
                .isEqualTo(mail.digest());
    }

    @Test
    void ethersCases() {
        for (JsonNode vector : Vectors.cases(Vectors.json("eip-712-cases/typed-data.json"), 130)) {
            ObjectNode request = vector.<ObjectNode>deepCopy()
                    .retain("types", "primaryType", "domain")
                    .set("message", vector.get("data"));
            assertThat(TypedData.fromJson(request.toString()).digest())
                    .isEqualTo(Inputs.bytes(vector.get("digest").asText()));
        }
    }

    /** A case has the digest of the library named for it, or is refused where that is a dash. */
    @ParameterizedTest
    @CsvSource({
        "valid_for_all.json, ethers ethers ethers ethers ethers ethers ethers ethers ethers",
        "valid_py_and_ethers.json, - ethers ethers ethers",
        "valid_py_and_metamask.json, - - viem -",
        "invalid.json, - - - - - - - -",
        "one_arg_invalid.json, - - - -"
    })
    void ethAccountsCases(String file, String judges) {
        List<Map.Entry<String, JsonNode>> cases =
                List.copyOf(Vectors.json("eip-712-cases/" + file).properties());
        assertThat(cases).hasSameSizeAs(judges.split(" ", -1));
        for (int i = 0; i < cases.size(); i++) {
            String request = cases.get(i).getValue().toString();
            String judge = judges.split(" ", -1)[i];
            if (judge.equals("-")) {
                assertThatExceptionOfType(BadPayloadException.class).isThrownBy(() -> TypedData.fromJson(request));
            } else {
                JsonNode digest = Vectors.json("eip-712-cases/digests.json")
                        .get(file)
                        .get(cases.get(i).getKey())
                        .get(judge);
                assertThat(TypedData.fromJson(request).digest()).isEqualTo(Inputs.bytes(digest.asText()));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            string | 1 | message.x | a string
            string | null | message.x | is null
            string | '\\ud800' | message.x | surrogate
            string | 'a','y':'b' | message.y | not be signed
            string | 'a','y':null | message.y | not be signed
            string | 'a','x':'a' | message.x | twice
            bool | 'true' | message.x | true or false
            bool | 1 | message.x | true or false
            uint8 | 256 | message.x | 2^8
            uint8 | -1 | message.x | negative
            uint256 | 1.0 | message.x | whole number
            int8 | 128 | message.x | int8
            int8 | -129 | message.x | int8
            bytes2 | '0x01' | message.x | exactly 2
            bytes2 | '0x010203' | message.x | exactly 2
            bytes | 'cafe' | message.x | 0x
            address | '0x01' | message.x | 40 hex digits
            uint8[2] | [1] | message.x | the 2
            uint8[2][] | [[1,2],[1,2,3]] | message.x[1] | the 2
            uint8[] | [1,null] | message.x[1] | is null
            uint8[] | 1 | message.x | an array
            A[] | [{}] | message.x[0].x | missing
            uint | 1 | types.A[0].type | not a type
            uint7 | 1 | types.A[0].type | not a type
            bytes33 | '0x' | types.A[0].type | not a type
            B[] | [] | types.A[0].type | not a type
            uint8] | [] | types.A[0].type | not a type
            uint8[0] | [] | types.A[0].type | array length
            uint8[-1] | [] | types.A[0].type | array length
            uint8[99999999999] | [] | types.A[0].type | array length
            """)
    void aBadValueOrTypeIsRefusedByPath(String type, String value, String path, String words) {
        Inputs.refused(() -> oneField(type, value), "typedData." + path, words);
    }

    @Test
    void namesCannotMakeOneTypeLookLikeAnother() {
        Inputs.refused(() -> of(struct("A", "bool x,bool y"), "'A'", "", "{}"), "typedData.types.A[0].name", "comma");
        Inputs.refused(() -> of(struct("A(bool x)B"), "'A'", "", "{}"), "typedData.types.A(bool x)B", "cannot name");
        Inputs.refused(() -> of(struct("address"), "'address'", "", "{}"), "typedData.types.address", "cannot name");
        Inputs.refused(() -> of(struct("A", "bool x", "bool x"), "'A'", "", "{}"), "typedData.types.A.x", "twice");
        Inputs.refused(() -> of(struct("A") + "," + struct("A"), "'A'", "", "{}"), "typedData.types.A", "twice");
        Inputs.refused(() -> of(struct("A") + "," + struct("B"), "null", "", "{}"), "typedData.primaryType", "missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Permit", "PermitSingle", "TransferWithAuthorization", "SafeTx"})
    void theEffectNamesChainContractAndType(String type) {
        String salt = "0x" + "AB".repeat(32);
        assertThat(of(struct(type), "'" + type + "'", DOMAIN + ",'version':'2','salt':'" + salt + "'", "{}")
                        .effects())
                .containsExactly(new Effect.TypedData(
                        "Token",
                        "2",
                        BigInteger.ONE,
                        EthereumAddress.parse(Transfers.TOKEN),
                        salt.toLowerCase(Locale.ROOT),
                        type));
    }

    @Test
    void aChainIdThatIsAbsentOrOfAnotherTypeBindsNoChain() {
        Effect unbound = new Effect.TypedData(null, null, null, null, null, "A");
        assertThat(of(struct("A"), "'A'", "'chainId':null", "{}").effects()).containsExactly(unbound);
        assertThat(of(struct("A") + "," + struct("EIP712Domain", "string chainId"), "'A'", "'chainId':'1'", "{}")
                        .effects())
                .containsExactly(unbound);
    }

    @Test
    void theDomainIsHashedInItsDeclaredOrderAndCanBeSignedAlone() {
        byte[] typeHash = Keccak.hash("EIP712Domain(uint256 chainId,string name)".getBytes(StandardCharsets.US_ASCII));
        byte[] separator = Keccak.hash(Inputs.bytes(
                HexText.bare(typeHash) + "%064x".formatted(5) + HexText.bare(Keccak.hash(new byte[] {'a'}))));
        String types = struct("EIP712Domain", "uint256 chainId", "string name");
        assertThat(of(types, "'EIP712Domain'", "'name':'a','chainId':5", "{}").digest())
                .isEqualTo(Keccak.hash(Inputs.bytes("1901" + HexText.bare(separator))));
        Inputs.refused(
                () -> of(types, "'EIP712Domain'", "'name':'a','chainId':5", "{'x':1}"),
                "typedData.message",
                "not be signed");
        Inputs.refused(() -> of(types, "'EIP712Domain'", "'name':'a'", "{}"), "typedData.domain.chainId", "missing");
        Inputs.refused(() -> of(struct("A"), "'A'", "'network':1", "{}"), "typedData.domain.network", "not be signed");
        Inputs.refused(() -> of(struct("A"), "'A'", "'name':null,'name':'a'", "{}"), "typedData.domain.name", "twice");
    }

    /** Without a record of what was reached, the paths through these types would number 2^63. */
    @Test
    void aDenseTypeGraphIsWalkedOnce() {
        IntFunction<String> types = count -> IntStream.range(0, count)
                .mapToObj(i -> struct("T" + i, "T" + (i + 1) % count + "[] a", "T" + (i + 1) % count + "[] b"))
                .collect(Collectors.joining(","));
        assertThat(of(types.apply(64), "'T0'", "", "{'a':[],'b':[]}").effects()).hasSize(1);
        Inputs.refused(() -> of(types.apply(65), "'T0'", "", "{}"), "typedData.types", "64");
    }

    @Test
    void sizesHaveLimits() {
        Inputs.refused(
                () -> of(struct("A", "bool " + "x".repeat(16_384)), "'A'", "", "{}"), "typedData.types", "16384");
        assertThat(oneField("uint8[]", Collections.nCopies(65_000, 1).toString())
                        .effects())
                .hasSize(1);
        Inputs.refused(
                () -> oneField("uint8[]", Collections.nCopies(66_000, 1).toString()),
                "typedData.message.x[65532]",
                "65536");
    }

    @Test
    void aTreeFromAnotherBuilderCannotOverflowTheStack() {
        Json message = new Json.Arr(List.of());
        for (int i = 0; i < 100_000; i++) {
            message = new Json.Obj(new String[] {"x"}, new Json[] {message}, 1);
        }
        Json[] values = {
            JsonReader.parse(Inputs.json("{" + struct("A", "A x") + "}"), ""), JsonReader.parse("{}", ""), message
        };
        Inputs.refused(
                () -> TypedDataPayload.read(new Json.Obj(new String[] {"types", "domain", "message"}, values, 3)),
                "typedData.message" + ".x".repeat(64),
                "64 levels");
    }
}
