package dev.signmill.kafka;

import static dev.signmill.testing.kafka.Topics.signRequest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.pipeline.Pipeline;
import dev.signmill.testing.kafka.Topics;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;

/** What is checked before a worker joins its group. */
class StartTest extends WorkerCase {
    /** The ACLs are the least that docs/guides/kafka.md asks for. */
    @Test
    void tlsSaslAndAclsComeThroughTheStandardProperties() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        Pipeline pipeline = pipeline(() -> store);
        String password = "password=\"" + SecureListener.PASSWORD + "\"";
        assertThatThrownBy(secureWorker(topics, pipeline, "password=\"wrong\"")::run)
                .hasMessageContaining("cannot log in");
        assertThatThrownBy(secureWorker(topics, pipeline, "password=two " + SecureListener.PASSWORD)::run)
                .hasMessageContaining("sasl.jaas.config")
                .satisfies(thrown -> {
                    StringWriter trace = new StringWriter();
                    thrown.printStackTrace(new PrintWriter(trace));
                    assertThat(trace.toString()).doesNotContain(SecureListener.PASSWORD);
                });
        assertThatThrownBy(secureWorker(topics, pipeline, password)::run).hasMessageContaining("denied access");

        grant(
                allow(AclOperation.READ, ResourceType.TOPIC, topics.requests),
                allow(AclOperation.READ, ResourceType.GROUP, topics.group),
                allow(AclOperation.WRITE, ResourceType.TOPIC, topics.results),
                allow(AclOperation.WRITE, ResourceType.TRANSACTIONAL_ID, "signmill-" + topics.group + "-"));
        topics.send(0, "k", signRequest("hot", 1));
        topics.flush();
        KafkaWorker worker = closing(secureWorker(topics, pipeline, password));
        var unused = start(worker);
        assertThat(ids(topics.read(1))).containsExactly(1);
        assertThat(warningsAbout(topics)).hasSize(2).allMatch(text -> text.contains("allow DescribeConfigs"));

        configure(topics.requests, "segment.ms", "604800000");
        grant(allow(AclOperation.DESCRIBE_CONFIGS, ResourceType.TOPIC, topics.requests));
        awaitWarning(worker, topics, "for 240 h, but an idle group's offsets expire after 168 h by default");
    }

    @Test
    void whatKeepsItFromStartingIsNamed() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        Pipeline pipeline = pipeline(() -> store);
        assertThatThrownBy(builder(topics, pipeline, Map.of()).results("typo").build()::run)
                .hasMessageContaining("there is no topic 'typo'");
        assertThat(broker.admin().listTopics().names().get()).doesNotContain("typo");
        assertThatThrownBy(worker(topics, pipeline, Map.of("max.poll.records", "many"))::run)
                .hasMessageContaining("max.poll.records");
        assertThatThrownBy(builder(topics, pipeline, Map.of()).results(topics.requests)::build)
                .hasMessageContaining("two topics");
        assertThatThrownBy(builder(topics, pipeline, Map.of()).bootstrapServer("kafka")::build)
                .hasMessageContaining("HOST:PORT");
        assertThatThrownBy(builder(topics, pipeline, Map.of("auto.offset.reset", "latest"))::build)
                .hasMessageContaining("could be skipped");
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            assertThatThrownBy(builder(topics, pipeline, Map.of("default.api.timeout.ms", "1000"))
                            .bootstrapServer(address)
                            .build()::run)
                    .hasMessageContaining("cannot reach a Kafka broker at " + address);
        }
    }

    @Test
    void retentionAndCompactionAreWarnedOf() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        KafkaWorker worker = worker(topics, pipeline(() -> store), Map.of());
        worker.check();
        assertThat(warningsAbout(topics)).isEmpty();

        configure(topics.requests, "segment.ms", "604800000");
        awaitWarning(worker, topics, "for 240 h, but an idle group's offsets expire after 168 h, and");
        for (String topic : List.of(topics.requests, topics.results)) {
            configure(topic, "cleanup.policy", "compact");
            awaitWarning(worker, topics, "'" + topic + "' is compacted");
        }
    }

    /** A broker learns of a change a little after it is acknowledged. */
    private static void awaitWarning(KafkaWorker worker, Topics topics, String part) throws Exception {
        await(() -> {
            worker.check();
            return warningsAbout(topics).stream().anyMatch(text -> text.contains(part));
        });
    }

    private static void grant(AclBinding... rights) throws Exception {
        broker.admin().createAcls(List.of(rights)).all().get();
        await(() ->
                broker.admin().describeAcls(AclBindingFilter.ANY).values().get().containsAll(List.of(rights)));
    }

    private static void configure(String topic, String name, String value) throws Exception {
        broker.admin()
                .incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, topic),
                        List.of(new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET))))
                .all()
                .get();
    }

    private KafkaWorker secureWorker(Topics topics, Pipeline pipeline, String passwordOption) {
        return builder(topics, pipeline, secure.clientSettings(passwordOption))
                .bootstrapServer(broker.secureAddress())
                .build();
    }

    private static AclBinding allow(AclOperation operation, ResourceType type, String name) {
        return new AclBinding(
                new ResourcePattern(type, name, name.endsWith("-") ? PatternType.PREFIXED : PatternType.LITERAL),
                new AccessControlEntry("User:alice", "*", operation, AclPermissionType.ALLOW));
    }
}
