package dev.signmill.policy.internal.records;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A record, read back: what the ledger and reports need of it. Absent text is empty. */
public final class Recorded {
    public static final String SIGNED = "signed";

    /** The line's length bounds every token. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    public long seq;
    public String time = "";
    public long clock;
    public long highestTime = Long.MIN_VALUE;
    public String caller = "";
    public String id = "";
    public String key = "";
    public String decision = "";
    public String reason = "";
    public String policy = "";
    public final Map<String, BigInteger> spends = new LinkedHashMap<>(4);
    public final List<String> claims = new ArrayList<>(1);

    /** Each has limit, unit, added, used, of and per. */
    public final List<Map<String, String>> charges = new ArrayList<>(1);

    private Recorded() {}

    public static Recorded parse(byte[] bytes, int from, int length) throws IOException {
        Recorded record = new Recorded();
        try (JsonParser json = JSON.createParser(bytes, from, length)) {
            json.nextToken();
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                json.nextToken();
                record.read(name, json);
            }
        } catch (NumberFormatException e) {
            throw new IOException("an amount is not a number", e);
        }
        return record;
    }

    private void read(String name, JsonParser json) throws IOException {
        switch (name) {
            case "seq" -> seq = json.getLongValue();
            case "time" -> time = json.getText();
            case "clock" -> clock = json.getLongValue();
            case "highestTime" -> highestTime = json.getLongValue();
            case "caller" -> caller = json.getText();
            case "id" -> id = json.getValueAsString("");
            case "key" -> key = json.getValueAsString("");
            case "decision" -> decision = json.getText();
            case "reason" -> reason = json.getText();
            case "policy" -> policy = json.getValueAsString("");
            case "spends" -> members(json).forEach((asset, amount) -> spends.put(asset, new BigInteger(amount)));
            case "claims" -> {
                while (json.nextToken() == JsonToken.VALUE_STRING) {
                    claims.add(json.getText());
                }
            }
            case "charges" -> {
                while (json.nextToken() == JsonToken.START_OBJECT) {
                    charges.add(members(json));
                }
            }
            default -> json.skipChildren();
        }
    }

    private static Map<String, String> members(JsonParser json) throws IOException {
        Map<String, String> members = new LinkedHashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            members.put(name, json.getText());
        }
        return members;
    }
}
