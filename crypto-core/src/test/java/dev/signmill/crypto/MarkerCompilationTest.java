package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs javac on each misuse, and on its mended twin to show that the marker alone was at fault. */
class MarkerCompilationTest {
    @TempDir
    Path out;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            maybe.invert()                             | maybe.toNonZero().orElseThrow().invert()
            k.add(k).invert()                          | k.multiply(k).invert()
            k.multiply(maybe).invert()                 | k.negate().invert()
            open.subtract(open).invert()               | open.multiply(open).invert()
            SigningKey.of(k.add(k))                    | SigningKey.of(k.multiply(open))
            Ecdsa.verify(p.add(p), bytes, signature)   | Ecdsa.verify(p.add(p).toNonZero().get(), bytes, signature)
            Schnorr.verify(p.multiply(maybe), bytes, bytes) | Schnorr.verify(p.multiply(k), bytes, bytes)
            Ecdh.sharedSecret(key, p.subtract(p))      | Ecdh.sharedSecret(key, p.negate())
            Taproot.outputKey(Point.zero(), null)      | Taproot.outputKey(NonZeroPoint.G, null)
            p.add(p).toBytes()                         | p.normalize().toBytes()
            PublicScalar s = open.add(k)               | PublicScalar s = open.add(open)
            PublicScalar s = open.multiply(k)          | PublicNonZeroScalar s = open.multiply(open).invert()
            PublicScalar s = Scalar.one()              | PublicScalar s = Scalar.one().markPublic()
            """)
    void misuseDoesNotCompile(String misuse, String mended) throws Exception {
        assertThat(errors(mended)).isEmpty();
        assertThat(errors(misuse))
                .singleElement()
                .asString()
                .containsPattern("cant\\.(resolve|apply)|prob\\.found\\.req");
    }

    private List<String> errors(String statement) throws Exception {
        String source = """
                import dev.signmill.crypto.*;
                class Use {
                    void use(Scalar maybe, NonZeroScalar k, PublicNonZeroScalar open, NonZeroPoint p,
                            SigningKey key, byte[] bytes, EcdsaSignature signature) {
                        %s;
                    }
                }
                """.formatted(statement);
        JavaFileObject file = new SimpleJavaFileObject(URI.create("string:///Use.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return source;
            }
        };
        Path classes = Path.of(
                Scalar.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        List<String> options = List.of("-proc:none", "-cp", classes.toString(), "-d", out.toString());
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, diagnostics, options, null, List.of(file))
                .call();
        return diagnostics.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .map(Diagnostic::getCode)
                .toList();
    }
}
