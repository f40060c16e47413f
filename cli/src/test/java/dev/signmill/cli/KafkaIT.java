package dev.signmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.testing.kafka.Broker;
import dev.signmill.testing.kafka.Topics;
import fr.acinq.secp256k1.Secp256k1;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Worker processes and a real broker, with requests flowing through every upset. */
class KafkaIT extends CommandCase {
    private static final int PARTITIONS = 4;
    private static final HexFormat HEX = HexFormat.of();
    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final Deque<Worker> workers = new ArrayDeque<>();

    /** Request n goes to partition n mod 4, so this shows a result that is lost, doubled or out of order. */
    private final int[] nextIn = IntStream.range(0, PARTITIONS).toArray();

    private Topics topics;
    private int mostUnanswered;
    private int sent;
    private int answered;

    private record Worker(Process process, Path log) {
        /** Null until it serves. */
        HttpResponse<String> get(String path) throws Exception {
            assertThat(process.isAlive()).as(() -> text(log)).isTrue();
            var url = Pattern.compile("http://127\\.0\\.0\\.1:\\d+(?=\\.\n)").matcher(text(log));
            return url.find()
                    ? HTTP.send(
                            HttpRequest.newBuilder(URI.create(url.group() + path))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString())
                    : null;
        }

        boolean hasCommitted() throws Exception {
            HttpResponse<String> metrics = get("/metrics");
            return metrics != null && metrics.body().matches("(?s).*\nsignmill_kafka_committed_total [1-9].*");
        }
    }

    @Test
    @Tag("slow")
    @Timeout(300)
    void eachRequestIsAnsweredOnceThroughAKillANewWorkerAndABrokerRestart() throws Exception {
        withoutC2();
        survive(1, 200);
    }

    @Test
    @Tag("soak")
    @Timeout(3_600)
    void andThroughManyOfEachUnderALongLagInASmallHeap() throws Exception {
        environment.put("JAVA_OPTS", "-Xmx160m");
        survive(Integer.getInteger("signmill.soak.rounds", 8), 400_000);
    }

    private void survive(int rounds, int lag) throws Exception {
        mostUnanswered = lag;
        try (Broker broker = new Broker(here.resolve("broker"), false, Map.of())) {
            givenAStore();
            Files.writeString(here.resolve("client.properties"), """
                    session.timeout.ms=4000
                    heartbeat.interval.ms=300
                    """);
            try (Topics created = new Topics(broker, PARTITIONS, PARTITIONS)) {
                topics = created;
                addWorker(broker);
                addWorker(broker);
                checkThatTopicsComeBeforeThePassphrase(broker);
                flowUntil(() ->
                        workers.getFirst().hasCommitted() && workers.getLast().hasCommitted());
                for (int round = 0; round < rounds; round++) {
                    workers.removeFirst().process().destroyForcibly();
                    addWorker(broker);
                    flowUntil(workers.getLast()::hasCommitted);
                    restart(broker);
                }
                for (Worker worker : workers) {
                    assertThat(worker.get("/metrics").body())
                            .contains("signmill_requests_seconds_count{op=\"sign\"}", "kafka_consumer_");
                }
                terminate(workers.removeFirst());
                catchUp();
                terminate(workers.removeFirst());
                check(topics.rest());
                assertThat(answered).isEqualTo(sent).isGreaterThan(lag);
                assertThat(topics.members()).isEmpty();
                System.out.printf("%,d requests, each answered once%n", sent);
            }
        }
    }

    /** With no passphrase to be had, asking for it would be the complaint. */
    private void checkThatTopicsComeBeforeThePassphrase(Broker broker) throws Exception {
        String line =
                "unset SIGNMILL_PASSPHRASE; exec \"$S\" kafka --bootstrap-server %s --requests %s --results typo --group g";
        assertThat(run(line.formatted(broker.address(), topics.requests)).complaint(1))
                .contains("there is no topic 'typo'");
    }

    private void restart(Broker broker) throws Exception {
        topics.flush();
        broker.kill();
        while (workers.getLast().get("/ready").statusCode() != 503) {
            Thread.sleep(100);
        }
        broker.startAgain();
        int before = sent;
        flowUntil(() -> IntStream.of(nextIn).allMatch(next -> next > before));
        for (Worker worker : workers) {
            flowUntil(() -> worker.get("/ready").statusCode() == 200);
        }
    }

    private void addWorker(Broker broker) throws Exception {
        Path log = Files.createTempFile(here, "worker", ".log");
        String line = "exec \"$S\" kafka --bootstrap-server %s --requests %s --results %s --group %s"
                .formatted(broker.address(), topics.requests, topics.results, topics.group);
        workers.add(new Worker(
                start(shell(line + " --config client.properties --metrics-port 0")
                        .redirectError(log.toFile())),
                log));
    }

    private void terminate(Worker worker) throws Exception {
        worker.process().toHandle().destroy();
        assertThat(worker.process().waitFor()).isEqualTo(143);
        assertThat(text(worker.log())).contains("Left the group").doesNotContain("\tat ", "WARNING");
    }

    private void flowUntil(Callable<Boolean> condition) throws Exception {
        long start = System.nanoTime();
        do {
            assertThat(Duration.ofNanos(System.nanoTime() - start))
                    .as(() -> workers.stream()
                            .map(worker -> text(worker.log()))
                            .toList()
                            .toString())
                    .isLessThan(Duration.ofMinutes(2));
            // A trickle goes on even while a dead worker's partitions are stuck.
            for (int end = Math.max(sent + PARTITIONS, answered + mostUnanswered); sent < end; sent++) {
                topics.send(sent % PARTITIONS, "w" + sent, Topics.signRequest("hot", sent));
            }
            Thread.sleep(100);
            for (int before = -1; before < answered; ) {
                before = answered;
                check(topics.poll(Duration.ofMillis(5)));
            }
        } while (!condition.call());
    }

    private void catchUp() {
        while (answered < sent) {
            check(topics.read(1));
        }
    }

    private void check(List<ConsumerRecord<byte[], byte[]>> results) {
        for (ConsumerRecord<byte[], byte[]> result : results) {
            int number = nextIn[result.partition()];
            JsonNode answer = parse(new String(result.value(), UTF_8));
            assertThat(answer.get("id").asInt())
                    .as(() -> Arrays.toString(nextIn))
                    .isEqualTo(number);
            assertThat(new String(result.key(), UTF_8)).isEqualTo("w" + number);
            assertThat(Secp256k1.get()
                            .verify(
                                    HEX.parseHex(answer.get("signature").asText()),
                                    HEX.parseHex("%064x".formatted(number)),
                                    HOT.publicKey().toBytes()))
                    .isTrue();
            nextIn[result.partition()] += PARTITIONS;
            answered++;
        }
    }
}
