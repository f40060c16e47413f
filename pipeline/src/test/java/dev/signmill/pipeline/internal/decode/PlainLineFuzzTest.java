package dev.signmill.pipeline.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.signmill.chains.internal.json.Json;
import dev.signmill.testing.FuzzTarget;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

public class PlainLineFuzzTest extends FuzzTarget {
    /** Whatever the quick reader accepts, Jackson reads the same way; and it never looks outside the line. */
    public static void fuzzerTestOneInput(byte[] input) {
        byte[] padded = new byte[input.length + 20];
        Arrays.fill(padded, (byte) '"');
        System.arraycopy(input, 0, padded, 3, input.length);
        Fields plain = PlainLine.read(input, 0, input.length);
        List<Object> read = describe(plain);
        assertEquals(read, describe(PlainLine.read(padded, 3, 3 + input.length)));
        if (plain != null) {
            assertEquals(describe(AnyLine.read(input, 0, input.length, StandardCharsets.UTF_8, false)), read);
        }
    }

    private static List<Object> describe(Fields fields) {
        List<Object> facts = new ArrayList<>();
        if (fields != null) {
            facts.add(fields.id());
            facts.add(fields.problem() == null ? null : fields.problem().text);
            facts.add(fields.leftOver());
            Stream.of(Field.values()).map(fields::text).forEach(facts::add);
            facts.add(comparable(fields.tree));
        }
        return facts;
    }

    private static Object comparable(Json json) {
        if (json instanceof Json.Obj object) {
            return IntStream.range(0, object.size())
                    .mapToObj(i -> Map.entry(object.name(i), comparable(object.value(i))))
                    .toList();
        }
        return json instanceof Json.Arr array
                ? Optional.of(array.items().stream()
                        .map(PlainLineFuzzTest::comparable)
                        .toList())
                : json;
    }

    @Override
    protected List<byte[]> seeds() {
        return Stream.of(
                        "{'id':10,'op':'sign','key':'hot wallet','digest':'0123456789abcdef00','lowR':true}",
                        " { 'op' : 'recover', 'recoveryId': 0, 'aux': null, 'allowHighS': false, 'id': 'w~1' } ",
                        "{'typedData':{'a':[10,'x',[],{}],'':{ 'b' : null , 'b':[ true, false ]}},'id':1}",
                        "{'authorization':{'nonce':0},'ethereumTransaction':{},'psbt':'cHNi'}",
                        "{'id':null,'key':'','key':7,'text':'{[,:]}'}")
                .map(seed -> seed.replace('\'', '"').getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    @Test
    void bothHaveTheSameLimits() {
        for (int over = 0; over < 2; over++) {
            int levels = Json.MAX_DEPTH - 1 + over;
            String deep = "[".repeat(levels) + "]".repeat(levels);
            String wide = "[" + "0,".repeat(Json.MAX_VALUES - 3 + over) + "0]";
            for (String value : List.of(deep, wide)) {
                byte[] line = ("{\"typedData\":{\"a\":" + value + "},\"id\":7}").getBytes(StandardCharsets.UTF_8);
                Fields read = AnyLine.read(line, 0, line.length, StandardCharsets.UTF_8, false);
                assertThat(read.id()).isEqualTo("7");
                assertThat(read.problem() == null).isEqualTo(over == 0);
                assertThat(PlainLine.read(line, 0, line.length) != null).isEqualTo(over == 0);
            }
        }
    }

    @Test
    void everyByteInEveryPlaceOfASeed() {
        for (byte[] seed : seeds()) {
            assertThat(PlainLine.read(seed, 0, seed.length)).isNotNull();
            for (int at = 0; at < seed.length; at++) {
                fuzzerTestOneInput(Arrays.copyOf(seed, at));
                for (int value = 0; value < 256; value++) {
                    byte[] changed = seed.clone();
                    changed[at] = (byte) value;
                    fuzzerTestOneInput(changed);
                }
            }
        }
    }
}
