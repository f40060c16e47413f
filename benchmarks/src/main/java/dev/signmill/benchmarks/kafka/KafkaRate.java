package dev.signmill.benchmarks.kafka;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.testing.kafka.Broker;
import dev.signmill.testing.kafka.Topics;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** {@code signmill kafka} on a backlog, beside plain copying between the same topics, and {@code stream} on the same lines. */
public final class KafkaRate {
    private static final int KEYS = 10_000;
    private static final int PARTITIONS = 4;

    /** The start of each run is left out, and with it most of the compiler's work. */
    private static final double STEADY_FROM = 0.5;

    /** So is the end, where a process drains or exits. */
    private static final double STEADY_TO = 0.97;

    /** How far a process had got at some time, the CPU that it had used, and its compiler's part of that. */
    private record Mark(long done, long nanoTime, long cpuNanos, long compilerNanos) {
        /** A process that has just ended has no times. */
        static Optional<Mark> ifRunning(long done, ProcessHandle process) {
            long compiler = compilerNanosOf(process);
            return process.info()
                    .totalCpuDuration()
                    .map(cpu -> new Mark(done, System.nanoTime(), cpu.toNanos(), compiler));
        }

        static Mark of(long done, ProcessHandle process) {
            return ifRunning(done, process).orElseThrow();
        }

        Cost since(Mark start) {
            double requests = done - start.done;
            return new Cost(
                    requests * 1e9 / (nanoTime - start.nanoTime),
                    (cpuNanos - start.cpuNanos) / 1e3 / requests,
                    (compilerNanos - start.compilerNanos) / 1e3 / requests);
        }

        /** 0 where Linux's files are missing. */
        private static long compilerNanosOf(ProcessHandle process) {
            long sum = 0;
            try (Stream<Path> threads = Files.list(Path.of("/proc/" + process.pid() + "/task"))) {
                for (Path thread : threads.toList()) {
                    if (Files.readString(thread.resolve("comm")).contains("CompilerThre")) {
                        String times = Files.readString(thread.resolve("schedstat"));
                        sum += Long.parseLong(times.substring(0, times.indexOf(' ')));
                    }
                }
            } catch (IOException | UncheckedIOException ended) {
                // The compiler's threads are among the first, and have been counted.
            }
            return sum;
        }
    }

    private record Cost(double rate, double cpuMicros, double compilerMicros) {
        void print(String what) {
            System.out.printf(
                    "| %s | %,.0f a second; %.1f µs of CPU each, %.1f of them the JIT compiler's |%n",
                    what, rate, cpuMicros, compilerMicros);
        }
    }

    private final Scratch scratch;
    private final Broker broker;
    private final Topics topics;
    private final int count;

    private KafkaRate(Scratch scratch, Broker broker, Topics topics, int count) {
        this.scratch = scratch;
        this.broker = broker;
        this.topics = topics;
        this.count = count;
    }

    public static void run(int count) throws Exception {
        try (Scratch scratch = new Scratch();
                Broker broker = new Broker(scratch.folder.resolve("broker"), true, Map.of());
                Topics topics = new Topics(broker, PARTITIONS, PARTITIONS)) {
            new KafkaRate(scratch, broker, topics, count).report();
        }
    }

    private void report() throws Exception {
        scratch.signmill("", "init");
        scratch.signmill("", "key", "new", "key", "--count", KEYS);
        Path lines = scratch.folder.resolve("requests");
        try (BufferedWriter out = Files.newBufferedWriter(lines)) {
            for (int i = 0; i < count; i++) {
                String request = Topics.signRequest("key-" + (1 + i % KEYS), i);
                topics.send(i % PARTITIONS, "w" + i, request);
                out.write(request + "\n");
            }
        }
        topics.flush();
        System.out.printf("| Measure | Result |%n| --- | --- |%n");
        Cost kafka = worker();
        System.out.printf(
                "| Bytes in the log for each request, and each result | %d, %d |%n",
                bytesOf(topics.requests) / count, bytesOf(topics.results) / count);
        for (int read = 0; read < count; ) {
            for (ConsumerRecord<byte[], byte[]> result : topics.read(1)) {
                Workload.require(new String(result.value(), StandardCharsets.UTF_8).contains("signature"));
                read++;
            }
        }
        copying().print("Plain copying, without transactions");
        Cost stream = stream(lines);
        stream.print("`stream` on the same lines");
        System.out.printf(
                "| The worker's CPU for each request, over `stream`'s | **%.2f×** |%n",
                kafka.cpuMicros() / stream.cpuMicros());
        System.out.printf(
                "| The same, without the compiler in either | %.2f× |%n",
                (kafka.cpuMicros() - kafka.compilerMicros()) / (stream.cpuMicros() - stream.compilerMicros()));
    }

    static Process startWorker(Scratch scratch, Broker broker, Topics topics, Object... more) throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("kafka", "--bootstrap-server", broker.address()));
        arguments.addAll(List.of("--requests", topics.requests, "--results", topics.results, "--group", topics.group));
        arguments.addAll(List.of(more));
        return scratch.start("", arguments.toArray());
    }

    private Cost worker() throws Exception {
        Process worker = startWorker(scratch, broker, topics);
        try {
            Mark start = awaitCommitted(worker, STEADY_FROM);
            Mark brokerStart = Mark.of(start.done(), broker.process());
            Mark end = awaitCommitted(worker, STEADY_TO);
            Cost brokers = Mark.of(end.done(), broker.process()).since(brokerStart);
            awaitCommitted(worker, 1);
            Cost cost = end.since(start);
            cost.print("`kafka`, one worker process");
            System.out.printf("| The broker's CPU for each request | %.1f µs |%n", brokers.cpuMicros());
            return cost;
        } finally {
            worker.destroy();
            worker.waitFor();
        }
    }

    private Mark awaitCommitted(Process worker, double share) throws Exception {
        while (true) {
            Workload.require(worker.isAlive());
            long committed = topics.committed();
            if (committed >= share * count) {
                return Mark.of(committed, worker.toHandle());
            }
            Thread.sleep(100);
        }
    }

    /** It is watched by the size of its output, which afterwards is turned into lines. */
    private Cost stream(Path lines) throws Exception {
        Path out = scratch.folder.resolve("out");
        Process stream = scratch.start("", "stream", lines);
        List<Mark> sizes = new ArrayList<>();
        while (!stream.waitFor(100, TimeUnit.MILLISECONDS)) {
            Mark.ifRunning(Files.size(out), stream.toHandle()).ifPresent(sizes::add);
        }
        Workload.require(stream.exitValue() == 0 && scratch.linesWith("signature") == count);
        List<Mark> steady = new ArrayList<>();
        try (InputStream in = Files.newInputStream(out)) {
            long read = 0;
            long answered = 0;
            for (Mark size : sizes) {
                for (byte b : in.readNBytes((int) (size.done() - read))) {
                    answered += b == '\n' ? 1 : 0;
                }
                read = size.done();
                if (answered >= STEADY_FROM * count && answered <= STEADY_TO * count) {
                    steady.add(new Mark(answered, size.nanoTime(), size.cpuNanos(), size.compilerNanos()));
                }
            }
        }
        Workload.require(steady.size() > 1);
        return steady.get(steady.size() - 1).since(steady.get(0));
    }

    /** What Kafka's two clients cost by themselves, in this process. */
    private Cost copying() {
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(
                        broker.config(
                                Map.of("group.id", "copy", "auto.offset.reset", "earliest", "max.poll.records", 4096)),
                        new ByteArrayDeserializer(),
                        new ByteArrayDeserializer());
                KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                        broker.config(Map.of("batch.size", 128 << 10)),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            consumer.subscribe(List.of(topics.requests));
            Mark start = Mark.of(0, ProcessHandle.current());
            for (int copied = 0; copied < count; ) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    var unused = producer.send(
                            new ProducerRecord<>(topics.results, record.partition(), record.key(), record.value()));
                    start = ++copied == (int) (STEADY_FROM * count) ? Mark.of(copied, ProcessHandle.current()) : start;
                }
            }
            producer.flush();
            return Mark.of(count, ProcessHandle.current()).since(start);
        }
    }

    private long bytesOf(String topic) throws Exception {
        try (Stream<Path> files = Files.walk(scratch.folder.resolve("broker"))) {
            return files.filter(file -> file.toString().matches(".*/" + topic + "-\\d+/\\d+\\.log"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }
}
