package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LanePathTest.check;
import static dev.signmill.crypto.internal.lanes.LanePathTest.task;
import static dev.signmill.crypto.testing.Generators.LAMBDA;
import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.integer;
import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.Equation;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.curve.ScalarPath;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Each way to a public sum, on scalars that no signature can be made to have, within the kernels' bounds. */
class LaneVerifierTest {
    private static LaneTables tables;

    private final Generators some = new Generators(35);
    private final BoundedField f = new BoundedField();
    private final LaneVerifier verifier = new LaneVerifier(f, tables);

    @BeforeAll
    static void buildTables() {
        EnginePath.LANES.engine();
        tables = new LaneTables();
    }

    /** With zero halves, and with halves as large as they come: the corners of the lattice's cell. */
    private List<BigInteger> edges() {
        BigInteger a1 = new BigInteger("3086d221a7d46bcde86c90e49284eb15", 16);
        BigInteger b1 = new BigInteger("e4437ed6010e88286f547fa90abfe4c3", 16);
        BigInteger a2 = a1.add(b1);
        List<BigInteger> edges = new ArrayList<>(List.of(ZERO, ONE, LAMBDA, LAMBDA.add(ONE), ONE.shiftLeft(127)));
        for (BigInteger sign : List.of(ONE, ONE.negate())) {
            BigInteger first = a2.add(a1.multiply(sign)).shiftRight(1);
            BigInteger second = a1.subtract(b1.multiply(sign)).shiftRight(1);
            edges.add(first.subtract(first.shiftRight(20))
                    .add(second.subtract(second.shiftRight(20)).multiply(LAMBDA)));
        }
        edges.add(integer(some.scalar()));
        return edges.stream()
                .flatMap(k -> Stream.of(k.mod(N), k.negate().mod(N)))
                .distinct()
                .toList();
    }

    @Test
    void loneAndWithATable() {
        BigInteger logarithm = new BigInteger(1, some.bytes(31));
        verifier.combineUnderKeysVar(Stream.generate(() -> task(ONE, ONE, logarithm))
                .limit(Sightings.OFTEN)
                .toList());
        List<CurveTask> batch = new ArrayList<>();
        List<BigInteger> sums = new ArrayList<>();
        for (BigInteger k : edges()) {
            BigInteger product = k.multiply(logarithm).mod(N);
            for (BigInteger g : List.of(k, product, product.negate().mod(N))) {
                List<CurveTask> lone = List.of(task(g, k, logarithm), task(g, k, logarithm));
                verifier.combineVar(lone.subList(0, 1));
                verifier.combineUnderKeysVar(lone.subList(1, 2));
                check(lone, Collections.nCopies(2, g.add(product)));
                batch.add(task(g, k, logarithm));
                sums.add(g.add(product));
            }
        }
        verifier.combineUnderKeysVar(batch);
        check(batch, sums);
    }

    @Test
    void aBatchThatBrokeOffSpoilsNoLaterOne() {
        AtomicInteger inversionsLeft = new AtomicInteger();
        LaneVerifier broken = new LaneVerifier(
                new LaneField() {
                    @Override
                    public void invert(double[] r, double[] a) {
                        if (inversionsLeft.decrementAndGet() == 0) {
                            throw new IllegalStateException("broken off");
                        }
                        super.invert(r, a);
                    }
                },
                tables);
        BigInteger logarithm = new BigInteger(1, some.bytes(31));
        BigInteger k = integer(some.scalar());
        Supplier<List<CurveTask>> tasks = () -> Stream.generate(() -> task(k, k, logarithm))
                .limit(LaneVerifier.MOST_LONE_WITH_TABLES + 1)
                .toList();
        verifier.combineUnderKeysVar(Stream.generate(() -> task(ONE, ONE, logarithm))
                .limit(Sightings.OFTEN)
                .toList());
        for (Consumer<List<CurveTask>> way :
                List.<Consumer<List<CurveTask>>>of(broken::combineVar, broken::combineUnderKeysVar)) {
            inversionsLeft.set(2);
            assertThatThrownBy(() -> way.accept(tasks.get())).hasMessage("broken off");
            List<CurveTask> next = tasks.get();
            way.accept(next);
            check(next, Collections.nCopies(next.size(), k.add(k.multiply(logarithm))));
        }
    }

    /** Equal and opposite points meet in every bucket that these use. */
    @Test
    void equations() {
        for (int error = 0; error < 2; error++) {
            List<BigInteger> scalars = edges();
            Equation equation = verifier.newEquation(new ScalarPath(), 3 * scalars.size(), unforeseen());
            BigInteger sum = BigInteger.valueOf(error);
            for (int i = 0; i < scalars.size(); i++) {
                BigInteger d = BigInteger.valueOf(i + 1);
                for (BigInteger logarithm : List.of(d, d, d.negate())) {
                    CurveTask term = task(ZERO, scalars.get(i), logarithm);
                    equation.addVar(term.k(), term.point());
                    sum = sum.add(scalars.get(i).multiply(logarithm));
                }
            }
            assertThat(equation.equalsMultipleOfGVar(task(sum.mod(N), ZERO, ONE).g()))
                    .isEqualTo(error == 0);
        }
    }

    @Test
    void windowsThatAreMixedUpFailTheKnownEquationAtFirstAndWhenDue() {
        boolean[] broken = {true};
        LaneVerifier faulty = new LaneVerifier(
                new LaneField() {
                    @Override
                    void get(Projective<FieldElement> r, Projective<double[]> p, int lane) {
                        super.get(r, p, broken[0] ? lane ^ 1 : lane);
                    }
                },
                tables);
        for (int round = 0; round < 2; round++) {
            broken[0] = true;
            assertThatThrownBy(() -> faulty.newEquation(new ScalarPath(), 1, unforeseen()))
                    .hasMessageContaining("a known answer came out wrong");
            broken[0] = false;
            faulty.newEquation(new ScalarPath(), 1, unforeseen());
            faulty.makeKnownAnswersDue();
        }
    }

    private ScalarLimbs unforeseen() {
        ScalarLimbs scalar = new ScalarLimbs();
        scalar.setBytes(some.bytes(32), 0);
        return scalar;
    }

    /** Their lanes differ in magnitude, which BoundedField cannot follow. So every product here gives the largest limbs. */
    @Test
    void doublingsStayWithinTheKernelsBounds() {
        double unit = 0x1p43;
        List<Double> products = new ArrayList<>();
        Projective<double[]> copy = Projective.create(f);
        for (int signs = 0; signs < 16; signs++) {
            int negative = signs;
            Doublings doublings = new Doublings(new LaneField() {
                @Override
                public void mul(double[] r, double[] a, double[] b) {
                    for (int i = 0; i < r.length; i++) {
                        products.add(Math.abs(a[i] / unit * b[i] / unit));
                        r[i] = ((negative >> (i % LANES)) & 1) == 1 ? -unit : unit;
                    }
                }
            });
            doublings.twice();
            doublings.twice();
        }
        assertThat(Collections.max(products)).isBetween(21.0, 40.0);
        f.scale(copy.y(), 2, copy.y());
        new CompleteFormulas<>(f).add(Projective.create(f), copy, copy);
        assertThat(f.largestProduct).as("with a y of magnitude 2").isBetween(9, 40);
    }

    /** A table holds whichever y came first, and the known answers expect one of the two. */
    @Test
    void nobodyFailsTheKnownAnswersByUsingTheirPointAsAKey() {
        long[] now = {0};
        KnownAnswers known = KnownAnswers.compute();
        LanePath path = new LanePath(new LaneField(), new LaneTables(), known.copy(), () -> now[0]);
        CurveTask problem = known.nextCanary();
        ScalarPath scalar = new ScalarPath();
        scalar.multiplyGenerator(List.of(problem));
        scalar.liftVar(List.of(problem));
        problem.point().y().negate(problem.point().y(), 1).normalize();
        List<CurveTask> uses =
                Stream.generate(CurveTask::new).limit(Sightings.OFTEN).toList();
        uses.forEach(use -> use.point().set(new FieldArithmetic(), problem.point()));
        path.combineUnderKeysVar(uses);
        now[0] = Duration.ofSeconds(10).toNanos();
        List<CurveTask> next = List.of(task(ONE, ONE, ONE));
        path.combineVar(next);
        check(next, List.of(BigInteger.TWO));
    }
}
