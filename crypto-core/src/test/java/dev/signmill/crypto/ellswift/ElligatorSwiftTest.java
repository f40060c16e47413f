package dev.signmill.crypto.ellswift;

import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.Ecdh;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.testing.Generators;
import dev.signmill.testing.Seeds;
import dev.signmill.testing.Vectors;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every vector of BIP-324's key exchange, and drawn keys. */
class ElligatorSwiftTest {
    private final Generators draw = new Generators(324);
    private final SecureRandom random = source(Seeds.random(324)::nextBytes);

    @Test
    void decodesTheVectors() {
        for (String[] row : rows("ellswift_decode", 76)) {
            NonZeroPoint point = ElligatorSwift.decode(hex(row[0]));
            assertThat(point.toXOnly()).as(row[2]).isEqualTo(hex(row[1]));
            assertThat(point.hasEvenY())
                    .isNotEqualTo(element(row[0].substring(64)).isOdd());
        }
    }

    @Test
    void invertsTheVectors() {
        for (String[] row : rows("xswiftec_inv", 32)) {
            for (int which = 0; which < SwiftMap.CASES; which++) {
                Optional<FieldElement> t = SwiftMap.toTVar(element(row[1]), element(row[0]), which);
                assertThat(t.map(ElligatorSwiftTest::bytes).orElse(new byte[0]))
                        .as("case %d of %s", which, row[10])
                        .isEqualTo(hex(row[2 + which]));
                t.ifPresent(found -> assertThat(bytes(SwiftMap.toXVar(element(row[0]), found)))
                        .isEqualTo(hex(row[1])));
            }
        }
    }

    @Test
    void agreesOnTheVectorsSecrets() {
        for (String[] row : rows("packet_encoding", 7)) {
            SigningKey key = SigningKey.fromHex(row[1]).orElseThrow();
            NonZeroPoint theirs = ElligatorSwift.decode(hex(row[3]));
            assertThat(ElligatorSwift.decode(hex(row[2])).toXOnly())
                    .isEqualTo(key.publicKey().toXOnly())
                    .isEqualTo(hex(row[9]));
            assertThat(theirs.toXOnly()).isEqualTo(hex(row[10]));
            assertThat(Ecdh.sharedX(key, theirs)).isEqualTo(hex(row[11]));
            assertThat(ElligatorSwift.sharedSecret(key, hex(row[2]), hex(row[3]), row[4].equals("1")))
                    .isEqualTo(hex(row[12]));
        }
    }

    @Test
    void drawnKeysComeBackAndAgree() {
        for (int i = 0; i < 100; i++) {
            SigningKey a = draw.key();
            SigningKey b = draw.key();
            byte[] fromA = ElligatorSwift.encode(a.publicKey(), random);
            byte[] fromB = ElligatorSwift.encode(b.publicKey(), random);
            assertThat(ElligatorSwift.decode(fromA)).isEqualTo(a.publicKey());
            assertThat(ElligatorSwift.sharedSecret(a, fromA, fromB, true))
                    .isEqualTo(ElligatorSwift.sharedSecret(b, fromB, fromA, false))
                    .isNotEqualTo(ElligatorSwift.sharedSecret(b, fromB, fromA, true));
        }
    }

    @Test
    void oneKeysEncodingsUseEveryCaseAndEveryBitButItsParity() {
        FieldElement x = ElligatorSwift.element(NonZeroPoint.G.toXOnly(), 0);
        int[] ones = new int[512];
        int[] cases = new int[SwiftMap.CASES / 2];
        for (int i = 0; i < 400; i++) {
            byte[] encoding = ElligatorSwift.encode(NonZeroPoint.G, random);
            Arrays.setAll(ones, bit -> ones[bit] + ((encoding[bit / 8] >> (7 - bit % 8)) & 1));
            FieldElement t = ElligatorSwift.element(encoding, 32);
            IntStream.range(0, SwiftMap.CASES)
                    .filter(which -> SwiftMap.toTVar(x, ElligatorSwift.element(encoding, 0), which)
                            .filter(t::isEqual)
                            .isPresent())
                    .forEach(which -> cases[which % cases.length]++);
        }
        assertThat(Arrays.stream(ones, 0, 511)).allMatch(count -> count > 150 && count < 250);
        assertThat(Arrays.stream(cases)).allMatch(count -> count > 60 && count < 140);
    }

    @Test
    void refusesWrongLengthsAndABrokenSource() {
        SigningKey key = draw.key();
        assertThatIllegalArgumentException().isThrownBy(() -> ElligatorSwift.decode(new byte[65]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ElligatorSwift.sharedSecret(key, new byte[33], new byte[64], true));
        assertThatIllegalStateException()
                .isThrownBy(() -> ElligatorSwift.encode(NonZeroPoint.G, source(bytes -> Arrays.fill(bytes, (byte) 0))))
                .withMessageContaining("random source is broken");
    }

    private static SecureRandom source(Consumer<byte[]> filler) {
        return new SecureRandom() {
            private static final long serialVersionUID = 1L;

            @Override
            public void nextBytes(byte[] bytes) {
                filler.accept(bytes);
            }
        };
    }

    private static List<String[]> rows(String name, int count) {
        List<String[]> rows = Vectors.lines("bip-0324/" + name + "_test_vectors.csv").stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        assertThat(rows).hasSize(count);
        return rows;
    }

    private static FieldElement element(String digits) {
        return ElligatorSwift.element(hex(digits), 0);
    }

    private static byte[] bytes(FieldElement element) {
        byte[] bytes = new byte[32];
        element.toBytes(bytes, 0);
        return bytes;
    }
}
