package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.pipeline.internal.read.LineReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The byte-level forms of a request file. */
class LinesTest extends PipelineCase {
    /** In UTF-16 the text holds the bytes of a line feed and of a carriage return. */
    private static final String LINE =
            "{\"id\":\"\u00e9\",\"op\":\"sign\",\"key\":\"hot\",\"text\":\"\u0a0d\u0d0a\ud83d\ude00\",\"hash\":\"sha256\"}";

    private String answer;

    @BeforeEach
    void start() {
        pipeline = settings().build();
        answer = answers(LINE.getBytes(StandardCharsets.UTF_8)).get(0);
        assertThat(answer).contains("signature");
    }

    private List<String> answers(byte[] bytes) {
        return answers(new ByteArrayInputStream(bytes));
    }

    /** Decoded on the workers, and by the caller: both must say the same, but for fresh Schnorr signatures. */
    private List<String> answers(ByteArrayInputStream in) {
        List<String> byCaller = pipeline.process(Wire.decodeLines(in))
                .map(Result::toString)
                .collectList()
                .block(Fixture.PATIENCE);
        in.reset();
        List<String> byWorkers =
                Fixture.linesOf(pipeline.processLines(in)).collectList().block(Fixture.PATIENCE);
        assertThat(byWorkers.stream().map(line -> line.replaceFirst("\\w{128}\"}$", "")))
                .containsExactlyElementsOf(byCaller.stream()
                        .map(line -> line.replaceFirst("\\w{128}\"}$", ""))
                        .toList());
        return byWorkers;
    }

    private List<String> answers(String text) {
        return answers(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyEncodingMarkLineEndAndSpacing(String charset) {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                byte[] file = (mark + LINE + end + " \t" + end + end + "  " + LINE + " " + end + "{}" + end + mark
                                + LINE)
                        .getBytes(Charset.forName(charset));
                ByteArrayInputStream byteByByte = new ByteArrayInputStream(file) {
                    @Override
                    public synchronized int read(byte[] into, int at, int length) {
                        return super.read(into, at, 1);
                    }
                };
                for (List<String> answers : List.of(answers(file), answers(byteByByte))) {
                    assertThat(answers).hasSize(4).filteredOn(answer::equals).hasSize(3);
                    assertThat(answers.get(2)).startsWith("{\"line\":5,\"error\"");
                }
            }
            assertThat(answers((mark + "\n\n").getBytes(Charset.forName(charset))))
                    .isEmpty();
            assertThat(answers(mark.getBytes(Charset.forName(charset)))).isEmpty();
        }
    }

    @Test
    void aLineIsAnsweredWithoutWaitingForTheNextByte() throws Exception {
        for (String end : List.of("\n", "\r")) {
            InputStream once = new ByteArrayInputStream(("{}" + end).getBytes(StandardCharsets.UTF_8)) {
                @Override
                public synchronized int read(byte[] into, int at, int length) {
                    assertThat(available()).as("a read that would block").isPositive();
                    return super.read(into, at, length);
                }
            };
            assertThat(new LineReader(once).next(256)).isNotNull();
        }
    }

    @Test
    void bytesThatAreNotValidSpoilTheirLineAndAreNeverSigned() {
        byte[][] invalid = {{(byte) 0xE9}, {(byte) 0xC0, (byte) 0xAF}, {(byte) 0xED, (byte) 0xA0, (byte) 0x80}};
        for (byte[] bytes : invalid) {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            file.writeBytes("{\"id\":7,\"op\":\"sign\",\"key\":\"hot\",\"hash\":\"sha256\",\"text\":\""
                    .getBytes(StandardCharsets.UTF_8));
            file.writeBytes(bytes);
            file.writeBytes(("\"}\n" + LINE).getBytes(StandardCharsets.UTF_8));
            List<String> answers = answers(file.toByteArray());
            assertThat(answers.get(0))
                    .startsWith("{\"id\":7,\"line\":1,\"error\"")
                    .contains("not valid UTF-8");
            assertThat(answers.get(1)).isEqualTo(answer);
        }
        byte[] utf16 = (LINE + "\n" + LINE).getBytes(StandardCharsets.UTF_16);
        assertThat(answers(Arrays.copyOf(utf16, utf16.length + 1)).get(1)).contains("not valid UTF-16BE");
    }

    @Test
    void aStrayZeroOrMarkSpoilsNoOtherLine() {
        assertThat(answers("\0" + LINE + "\n" + LINE)).hasSize(2).last().isEqualTo(answer);
        assertThat(answers(LINE + "\n\uFEFF\n" + LINE)).containsExactly(answer, answer);
    }

    @Test
    void anArrayOrPrettyPrintingIsToldThatOneObjectALineIsNeeded() {
        for (String text : List.of(
                "[" + LINE + "]",
                LINE + LINE,
                LINE + ",",
                LINE.replace(",", ",\n  ").replace("{", "{\n  ").replace("}", "\n}"))) {
            assertThat(answers(text))
                    .hasSize((int) text.lines().count())
                    .allMatch(line -> line.contains("one JSON object a line"));
        }
    }

    @Test
    void aLineHoldsFourMebibytesAndNotOneByteMore() {
        String start = "{\"id\":5,\"op\":\"sign\",\"key\":\"hot\",\"scheme\":\"schnorr\",\"text\":\"";
        String full = start + "x".repeat(Wire.MAX_BYTES - start.length() - 2) + "\"}";
        List<String> answers = answers(full + "\r\n" + full + " \n" + LINE + "\n" + full + full);
        assertThat(answers.get(0)).contains("signature");
        assertThat(answers.get(1)).startsWith("{\"id\":5,\"line\":2,\"error\":{\"code\":\"too_large\"");
        assertThat(answers.get(2)).isEqualTo(answer);
        assertThat(answers.get(3)).contains("\"line\":4", "too_large");
        assertThat(answer(Wire.decode((full + " ").getBytes(StandardCharsets.UTF_8))))
                .asString()
                .contains("too_large");
        assertThat(answers("{\"id\":\"" + "i".repeat(5_000) + "\"}"))
                .singleElement()
                .asString()
                .contains("too_large");
    }

    @Test
    void linesKeepTheirNumbersAcrossReadsBatchesAndLongGaps() {
        String gap = " ".repeat(300_000) + "\n";
        List<String> answers = answers(("{}\r\n".repeat(700) + gap).repeat(3));
        assertThat(answers).hasSize(2_100);
        for (int i = 0; i < answers.size(); i++) {
            assertThat(answers.get(i)).startsWith("{\"line\":" + (1 + i + i / 700) + ",");
        }
    }

    @Test
    void aNumberAsIdHoldsAsManyCharactersAsAString() {
        for (String id : List.of("7".repeat(1_001), "7".repeat(4_096), "-0." + "7".repeat(4_093))) {
            for (String space : List.of("", "\t")) {
                assertThat(answers(LINE.replace("\"\u00e9\"", space + id)))
                        .containsExactly(answer.replace("\"\u00e9\"", id));
            }
        }
        assertThat(answers("{\"id\":" + "7".repeat(4_097) + "}").get(0)).contains("too_large", "4,096");
        assertThat(answers("{\"" + "n".repeat(60_000) + "\":1,\"id\":2}").get(0))
                .contains("\"id\":2", "unknown field");
        assertThat(answers("{\"id\":3,\"n\":" + "[".repeat(2_000) + "]".repeat(2_000) + "}")
                        .get(0))
                .contains("\"id\":3", "unknown field");
    }
}
