package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.policy.AuditLog;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A policy, approvals and the audit log, through the packaged command. */
class PolicyIT extends CommandCase {
    private static final String GUARD = " --policy policy.yaml --audit log ";
    private static final String PAYEE = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";

    static String withdrawal(int nonce, int ether) {
        return ("{'id':%1$d, 'op':'sign','key':'hot','ethereumTransaction':{'chainId':1,'nonce':%1$d,'to':'%3$s',"
                        + "'value':'%2$d000000000000000000','gas':21000,'gasPrice':0}}\r\n")
                .formatted(nonce, ether, PAYEE)
                .replace('\'', '"');
    }

    private static List<String> decisions(Run run) {
        return run.json().stream()
                .map(answer -> answer.at("/error/code").asText("signed"))
                .toList();
    }

    @Test
    void fromTheStartingPolicyToARefusalAndItsProof() throws Exception {
        withoutC2();
        givenAStore();
        signmill("policy init policy.yaml").expect(0);
        assertThat(signmill("stream --policy policy.yaml").complaint(2)).contains("audit init");
        assertThat(signmill("stream" + GUARD).complaint(3)).contains("no audit log in log");
        String key = signmill("audit init log").expect(0);
        Files.writeString(
                here.resolve("requests"),
                IntStream.range(0, 6)
                        .mapToObj(i -> withdrawal(i, i == 0 ? 3 : 2))
                        .collect(Collectors.joining()));
        assertThat(decisions(signmill("stream" + GUARD + "requests")))
                .containsExactly("denied", "signed", "signed", "signed", "signed", "signed");
        assertThat(signmill("sign --key hot" + GUARD + ROOT.resolve("examples/withdrawal.json"))
                        .complaint(1))
                .contains("limit_exceeded", "'eth-daily'");
        assertThat(signmill("policy status" + GUARD).expect(0))
                .isEqualTo("eth-daily: 0 of 10 eth left; 10 used in the last 24h\n");

        Files.writeString(here.resolve("child"), withdrawal(9, 1).replace("\"op\"", "\"path\":\"0/0\",\"op\""));
        assertThat(signmill("policy explain policy.yaml child").expect(1)).contains("id 9: not_permitted");
        assertThat(run("$S audit checkpoint log | tee kept").expect(0))
                .startsWith(key.replaceAll("(?s)\\+.*", "\n7\n"));
        environment.remove("SIGNMILL_PASSPHRASE");
        assertThat(run("$S policy freeze log; $S policy explain policy.yaml --audit log <requests")
                        .expect(1))
                .contains(
                        "Line 1, id 0: denied: no rule allows the transfer of 3 eth",
                        "Line 2, id 1: denied: signing is frozen");
        assertThat(signmill("audit verify log --since kept").expect(0)).contains("7 records; it extends");
        assertThat(run("sed -i '$d' log/*.jsonl; rm log/snapshot; $S audit verify log --since kept")
                        .complaint(1))
                .contains("cut or rolled back");
    }

    @Test
    void twoApproversOfWhomNeitherChangesTheRequest() throws Exception {
        withoutC2();
        StringBuilder approvers = new StringBuilder();
        try (Passphrase passphrase = Passphrase.of("open sesame".toCharArray());
                KeyStore store = KeyStore.create(here.resolve("my store"), passphrase)) {
            store.importKey("hot", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT);
            for (String name : List.of("risk", "finance")) {
                approvers.append("  %s: {address: %s}\n"
                        .formatted(
                                name,
                                EthereumAddress.of(store.generate(name, KeyKind.SINGLE, KeyPolicy.DEFAULT)
                                        .publicKey())));
            }
            AuditLog.create(here.resolve("log"), passphrase);
        }
        Files.writeString(here.resolve("policy.yaml"), """
                version: 1
                callers: {desk: {}}
                assets: {eth: {chain: ethereum, chainId: 1}}
                rules:
                  - {name: large, allow: transfer, callers: desk, keys: hot, asset: eth, to: any, maxAmount: 80, maxFee: 1,
                     approvals: {need: 2, of: [risk, finance]}}
                approvers:
                """ + approvers);
        String request = withdrawal(0, 70);
        Files.writeString(here.resolve("request"), request, StandardCharsets.UTF_16);
        Run unasked = signmill("approve --key risk --policy policy.yaml request");
        assertThat(unasked.expect(2)).isEmpty();
        assertThat(unasked.err()).contains("Pays 70 ETH to " + PAYEE, "--yes");
        String both = run("A='approve --yes --policy policy.yaml --key'; $S $A risk request | tee one | $S $A finance")
                .expect(0);
        assertThat(both).startsWith(request.substring(0, request.lastIndexOf('}')) + ",\"approvals\":[");
        Files.writeString(here.resolve("requests"), text(here.resolve("one")) + both + both.replace("\"70", "\"71"));
        assertThat(decisions(signmill("stream --caller desk" + GUARD + "requests")))
                .containsExactly("approval_required", "signed", "approval_required");
    }

    @Test
    void aScriptIsBoundWhereverThePolicyIsNamed() throws Exception {
        withoutC2();
        givenAStore();
        AuditLog log = AuditLog.create(here.resolve("log"), new CheapPassphrase("open sesame"));
        Files.writeString(here.resolve("policy.yaml"), "version: 1\nrules: []\n");
        Files.writeString(
                here.resolve("s.signmill.kts"),
                "println(runBlocking { sign(\"hot\", Payload.digest(ByteArray(32))) })");
        assertThat(signmill("run s.signmill.kts" + GUARD).complaint(1)).contains("denied");
        assertThat(signmill("run" + GUARD + "--caller desk s.signmill.kts").complaint(1))
                .contains("denied", "desk");
        assertThat(log.verify()).isEqualTo(2);
    }

    @Test
    void theExamplePolicyHasNoHoleAndAMistakeGivesItsLine() throws Exception {
        withoutC2();
        assertThat(signmill("policy check --strict " + ROOT.resolve("examples/policy.yaml"))
                        .expect(0))
                .contains("is valid");
        Files.writeString(here.resolve("policy.yaml"), "version: 1\nrulez: []\n");
        assertThat(signmill("policy check policy.yaml").complaint(1))
                .contains("policy.yaml, line 2, column 1: unknown key 'rulez'");
    }
}
