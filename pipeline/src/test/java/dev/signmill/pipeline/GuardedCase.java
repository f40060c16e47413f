package dev.signmill.pipeline;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.gate.GateSettings;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.History;
import dev.signmill.policy.internal.reading.RulebookReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A pipeline behind a real audit folder. */
abstract class GuardedCase extends PipelineCase {
    static final String HEAD = """
            version: 1
            callers: {local: {}, remote: {}}
            assets:
              eth: {chain: ethereum, chainId: 1}
              usdt: {chain: ethereum, chainId: 1, contract: "%s", decimals: 0}
              btc: {chain: bitcoin}
              trx: {chain: tron}
            """.formatted(Withdrawals.TOKEN);

    @TempDir
    Path audit;

    final GateSettings guarding = new GateSettings();

    GuardedCase() {
        guarding.notices = notice -> {};
    }

    AuditLog log;
    Gate keeper;

    @BeforeEach
    void createLog() throws IOException {
        log = AuditLog.create(audit, Fixture.OPEN);
        guarding.audit = audit;
    }

    @AfterEach
    void stop() {
        gate.open();
        if (pipeline != null) {
            pipeline.close();
            keeper.close();
        }
    }

    void start(String policy, PipelineBuilder settings) throws IOException {
        guarding.policy = policy == null ? null : RulebookReader.parse(policy);
        keeper = Gate.open(guarding);
        settings.gate = keeper;
        pipeline = settings.build();
    }

    static List<JsonNode> recordsIn(Path audit) throws IOException {
        List<JsonNode> records = new ArrayList<>();
        ObjectMapper json = new ObjectMapper();
        new History(AuditFolder.open(audit), List.of())
                .read((bytes, from, length) -> records.add(json.readTree(bytes, from, length)));
        return records;
    }

    static String decisionOf(Result result) {
        return result instanceof Result.Failed failed ? failed.code().toString() : "signed";
    }
}
