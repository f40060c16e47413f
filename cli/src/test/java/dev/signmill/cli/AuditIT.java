package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.policy.AuditLog;
import dev.signmill.testing.Judges;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What others make of the audit log: Go's verifier, and the reader of its report. */
class AuditIT extends CommandCase {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @BeforeEach
    void givenALog() throws Exception {
        withoutC2();
        givenAStore();
        AuditLog.create(here.resolve("log"), new CheapPassphrase("open sesame"));
        Files.writeString(here.resolve("policy.yaml"), """
                version: 1
                callers: {"%1$s": {}}
                assets: {"<b>eth": {chain: ethereum, chainId: 1}}
                limits: {"</svg>%1$s": {asset: "<b>eth", amount: 5, per: 24h}}
                rules:
                  - {name: "&lt;", allow: transfer, callers: any, keys: hot, asset: "<b>eth", to: any, maxAmount: 2, maxFee: 1}
                """.formatted(MARKUP));
    }

    /** Of one ether, then two, and so on round. */
    private void request(int from, int to) throws Exception {
        Files.writeString(
                here.resolve("requests"),
                IntStream.range(from, to)
                        .mapToObj(i -> PolicyIT.withdrawal(i, 1 + i % 3)
                                .replace("\"id\":" + i, "\"id\":\"\\\">" + MARKUP + "\\u202e\""))
                        .collect(Collectors.joining()));
        signmill("stream --policy policy.yaml --audit log --caller '" + MARKUP + "' requests")
                .expect(1);
    }

    @Test
    void theReportHasEveryTotalKeepsTextAsTextAndOverwritesOnlyAReport() throws Exception {
        request(0, 7);
        String page =
                run("$S audit report log --output page.html && cat page.html").expect(0);
        assertThat(page)
                .doesNotContain("<img", "<b>eth", "<script", "\u202e")
                .contains("default-src 'none'", "&lt;/svg&gt;&lt;img src=x onerror=alert(1)&gt;", "&quot;&gt;&lt;img")
                .contains("<h3>denied</h3><span><b>2</b>", "<h3>limit_exceeded</h3><span><b>1</b>")
                .contains("data-label=\"Signed\">4<", "<div>5 &lt;b&gt;eth</div>");
        assertThat(signmill("audit report log --output policy.yaml").complaint(1))
                .contains("is no report");
    }

    @Test
    @Tag("slow")
    void goAcceptsTheCheckpointsAndTheProofThroughANewPassphrase() throws Exception {
        Judges.require(Path.of("/usr/share/gocode/src/golang.org/x/mod/sumdb"));
        run("GO111MODULE=off GOPATH=/usr/share/gocode GOCACHE=$PWD/go go build -o judge '"
                        + ROOT.resolve("cli/src/test/go/tlog.go") + "'")
                .expect(0);
        request(0, 13);
        environment.put("SIGNMILL_NEW_PASSPHRASE", "another passphrase");
        run("$S audit key log >key && $S audit checkpoint log >earlier && $S audit reseal log")
                .expect(0);
        assertThat(signmill("audit checkpoint log").complaint(1)).contains("did not seal");
        request(13, 100);
        environment.put("SIGNMILL_PASSPHRASE", "another passphrase");
        run("$S audit checkpoint log >later && $S audit prove log earlier later >proof")
                .expect(0);

        String judge = "./judge \"$(cat key)\" earlier %s %s log/*.jsonl";
        assertThat(run(judge.formatted("later", "proof")).expect(0)).isEqualTo("accepted: 100 extends 13\n");
        assertThat(run("sed 1d proof >short; " + judge.formatted("later", "short"))
                        .expect(1))
                .contains("refused");
        assertThat(run("sed 2s/100/101/ later >forged; " + judge.formatted("forged", "proof"))
                        .expect(1))
                .contains("invalid signature");
    }
}
