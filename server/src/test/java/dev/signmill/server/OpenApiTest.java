package dev.signmill.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.formats.Addresses;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.SignatureFormat;
import dev.signmill.pipeline.internal.decode.Field;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.reply.Refused;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** /openapi.json is true to the routes. */
class OpenApiTest extends ServerCase {
    private JsonNode api;

    @BeforeEach
    void start() throws Exception {
        store.generate("hd", KeyKind.HD, KeyPolicy.DEFAULT);
        server = guarded(callers(ALICE) + RULES + """
                  - {name: pay, allow: transfer, callers: [bob], keys: [hot], asset: eth, to: any, maxAmount: 1, maxFee: 1}
                assets: {eth: {chain: ethereum, chainId: 1}}
                """)
                .checkpoints(() -> "a checkpoint")
                .start();
        api = json(get("/openapi.json", "").body());
    }

    private JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? api.at(node.get("$ref").asText().substring(1)) : node;
    }

    private static List<String> names(JsonNode object) {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }

    @Test
    void itNamesExactlyTheRoutesFieldsAndMethods() throws Exception {
        List<String> described = new ArrayList<>();
        for (var path : api.get("paths").properties()) {
            for (var method : path.getValue().properties()) {
                described.add(method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey() + " "
                        + method.getValue().has("security"));
            }
        }
        assertThat(described)
                .containsExactlyInAnyOrderElementsOf(server.routes.stream()
                        .map(route -> route.method() + " " + route.path() + " " + route.isOpen())
                        .toList());
        assertThat(api.findValuesAsText("$ref"))
                .allSatisfy(
                        ref -> assertThat(api.at(ref.substring(1)).isObject()).isTrue());
        assertThat(names(api.at("/components/schemas/Request/properties")))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(Stream.of("id"), Stream.of(Field.values()).map(Field::toString))
                                .toList());
        Map.of("hash", Hash.values(), "format", SignatureFormat.values(), "scheme", Scheme.values())
                .forEach((field, values) -> assertThat(
                                api.at("/components/schemas/Request/properties/" + field + "/enum"))
                        .extracting(JsonNode::asText)
                        .containsExactlyInAnyOrderElementsOf(Stream.of(values)
                                .map(value -> value.name().toLowerCase(Locale.ROOT))
                                .toList()));
        assertThat(names(api.at("/paths/~1v1~1requests/post/responses")))
                .containsAll(Stream.of(ErrorCode.values())
                        .map(code -> "" + Refused.statusOf(code))
                        .toList());
        for (JsonNode method : api.at("/components/schemas/RpcCall/properties/method/enum")) {
            assertThat(post("/", BOB, JSON, "{'jsonrpc':'2.0','id':1,'method':" + method + "}")
                            .body())
                    .doesNotContain("-32601");
        }
    }

    @Test
    void whatEachRouteSendsIsAsDescribed() throws Exception {
        String from = Addresses.ethereum(HOT.publicKey());
        Map<String, List<String>> bodies = Map.of(
                "/v1/requests",
                List.of(
                        line(1),
                        "{'op':'sign','key':'hot','ethereumTransaction':{'chainId':1,'nonce':0,'gas':21000,"
                                + "'gasPrice':1,'to':'" + from + "'}}"),
                "/",
                List.of("{'jsonrpc':'2.0','id':1,'method':'eth_accounts'}", "[1]"),
                "/api/v1/eth1/sign/{publicKey}",
                List.of("{'data':'0x00'}"));
        for (Route route : server.routes) {
            String path = route.path()
                    .replace("{name}", "hd?path=m/1")
                    .replace("{publicKey}", HOT.publicKey().toHex())
                    .replaceAll("keys$", "keys?limit=1");
            JsonNode responses = api.get("paths")
                    .get(route.path())
                    .get(route.method().toLowerCase(Locale.ROOT))
                    .get("responses");
            for (String token : List.of(BOB, ALICE, "")) {
                if (route.method().equals("GET")) {
                    check(responses, get(path, token));
                    continue;
                }
                check(responses, post(path, token, "text/plain", ""));
                check(responses, post(path, token, JSON, "{}"));
                for (String body : bodies.getOrDefault(route.path(), List.of())) {
                    check(responses, post(path, token, JSON, body));
                }
            }
        }
    }

    private void check(JsonNode responses, HttpResponse<String> response) {
        assertThat(names(responses)).as(response.toString()).contains("" + response.statusCode());
        if (!response.body().isEmpty()) {
            String type =
                    response.headers().firstValue("content-type").orElseThrow().replaceAll(";.*", "");
            JsonNode content =
                    resolved(responses.get("" + response.statusCode())).path("content");
            assertThat(names(content)).as(response.toString()).contains(type);
            assertThat(!type.equals(JSON) || fits(content.get(type).get("schema"), json(response.body())))
                    .as("%s %s", response, response.body())
                    .isTrue();
        }
    }

    /** As much of JSON Schema as the description uses, and no field may be undeclared. */
    private boolean fits(JsonNode reference, JsonNode value) {
        JsonNode schema = resolved(reference);
        if (schema.has("oneOf")) {
            return schema.get("oneOf").valueStream().anyMatch(choice -> fits(choice, value));
        }
        String type = value.getNodeType().name().toLowerCase(Locale.ROOT);
        return schema.get("type").toString().replace("integer", "number").contains(type)
                && (!schema.has("enum") || schema.get("enum").valueStream().anyMatch(value::equals))
                && schema.path("required").valueStream().allMatch(name -> value.has(name.asText()))
                && (!schema.has("items") || value.valueStream().allMatch(item -> fits(schema.get("items"), item)))
                && (!schema.has("properties")
                        || names(value).stream()
                                .allMatch(name -> schema.get("properties").has(name)
                                        && fits(schema.get("properties").get(name), value.get(name))));
    }
}
