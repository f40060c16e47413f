package dev.signmill.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.read.LineReader;
import dev.signmill.pipeline.internal.read.Lines;
import dev.signmill.testing.FuzzTarget;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

public class WireFuzzTest extends FuzzTarget {
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNumberLength(4096).build())
            .build());

    /** Whatever the bytes, each request is sound or refused, and its answer is one line of valid JSON. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        LineReader reader = new LineReader(new ByteArrayInputStream(input));
        for (Lines line = reader.next(1); line != null; line = reader.next(1)) {
            Request request = RequestJson.read(line, 0);
            Result.Failed result;
            try {
                request.plan();
                result = new Result.Failed(request, ErrorCode.CLOSED, "sound");
            } catch (Refusal refusal) {
                result = new Result.Failed(request, ErrorCode.BAD_REQUEST, refusal.text);
            }
            assertEquals(
                    result.message(),
                    JSON.readTree(Wire.encode(result)).at("/error/message").asText());
            assertTrue(result.toString().chars().allMatch(c -> c >= ' '));
        }
    }

    @Override
    protected List<byte[]> seeds() throws IOException {
        String hex = "ab".repeat(32);
        List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("../examples/withdrawals.jsonl")));
        lines.add(
                "{'id':1.5e3,'op':'verify','publicKey':'02$','message':'','hash':'sha256d','signature':'3006020101020101','format':'der','allowHighS':true}");
        lines.add("{'id':'\\u00e9\\'','op':'recover','digest':'$','signature':'$$','recoveryId':1}\r\n\n{}");
        lines.add("{'op':'sign','key':'hd','path':'m/0h/1','scheme':'taproot','text':'x','aux':'$','merkleRoot':null}");
        lines.add("{'op':'verify','address':'" + TransactionCase.PAYEE
                + "','digest':'$','signature':'$$','format':'ethereum'}");
        lines.add(
                "{'op':'verify','address':'bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4','text':'','hash':'bitcoin','signature':'"
                        + "I".repeat(87) + "='}");
        lines.add(
                "{'op':'verify','publicKey':'3036301006072a8648ce3d020106052b8104000a03220002$','digest':'$','signature':'$$'}");
        lines.add(TransactionCase.sign("hot", TransactionCase.TRANSFER));
        lines.add(TransactionCase.sign("hd", "'finalize':true,'psbt':'" + MixedPsbt.of(2) + "'"));
        lines.add(TransactionCase.sign(
                "hot", "'authorization':{'chainId':1,'nonce':'0x1','address':'" + TransactionCase.PAYEE + "'}"));
        lines.add(
                TransactionCase.sign("hot", "'tronTransaction':{'raw_data_hex':'0a027b3b','txID':'$','signature':[]}"));
        lines.add(
                "{'op':'recover','signature':'$$1b','typedData':{'types':{'A':[{'name':'x','type':'int8[]'}]},'domain':{'chainId':1},'message':{'x':[-1]}}}");
        List<byte[]> seeds = new ArrayList<>();
        for (String line : lines) {
            seeds.add(line.replace('\'', '"').replace("$", hex).getBytes(StandardCharsets.UTF_8));
        }
        seeds.add((lines.get(0) + "\r\n" + lines.get(1)).getBytes(StandardCharsets.UTF_16));
        return seeds;
    }
}
