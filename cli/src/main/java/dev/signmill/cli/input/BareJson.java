package dev.signmill.cli.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Signable;
import dev.signmill.chains.ethereum.Authorization;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.ethereum.TypedData;
import dev.signmill.chains.tron.TronTransaction;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Tells a bare JSON object's kind by the names of its fields. The kind's own reader then judges all of it. */
final class BareJson {
    /** @param marks fields that no other form has */
    private record Form(String name, Set<String> marks, Function<String, Signable> reader) {}

    private static final List<Form> FORMS = List.of(
            new Form(
                    "an Ethereum transaction",
                    Set.of("to", "create", "value", "data", "input", "gas", "gasLimit", "gasPrice", "maxFeePerGas"),
                    EthereumTransaction::fromJson),
            new Form("typed data", Set.of("types", "primaryType", "domain"), TypedData::fromJson),
            new Form("an authorization", Set.of("address", "contractAddress"), Authorization::fromJson),
            new Form("a TRON transaction", Set.of("raw_data_hex", "raw_data", "txID"), TronTransaction::fromJson));

    private BareJson() {}

    /** Empty if the first object is a request, or has no field that marks a form. */
    static Optional<Function<String, Signable>> readerOf(String text, byte[] file) {
        Set<String> fields = fieldsOfFirstObject(text);
        List<Form> forms = FORMS.stream()
                .filter(form -> !Collections.disjoint(form.marks, fields))
                .toList();
        if (fields.contains("op") || forms.isEmpty()) {
            return Optional.empty();
        }
        if (forms.size() > 1) {
            throw BareInput.ambiguous(forms.stream().map(Form::name).toList());
        }
        return Optional.of(json -> {
            requireWellEncoded(file);
            return forms.get(0).reader.apply(json);
        });
    }

    /** Or typed data would be signed with U+FFFD in place of the sender's letters. */
    private static void requireWellEncoded(byte[] file) {
        try {
            SmallFile.markedCharset(file)
                    .orElse(StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(file));
        } catch (CharacterCodingException e) {
            throw new BadPayloadException("", "the input is not valid UTF-8; save it as UTF-8");
        }
    }

    private static Set<String> fieldsOfFirstObject(String text) {
        Set<String> fields = new HashSet<>();
        try (JsonParser parser = new JsonFactory().createParser(text)) {
            parser.nextToken();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                fields.add(parser.currentName());
                parser.nextToken();
                parser.skipChildren();
            }
            return fields;
        } catch (IOException damaged) {
            // The reader that these fields point to says where.
            return fields;
        }
    }
}
