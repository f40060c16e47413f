package dev.signmill.examples;

import dev.signmill.kafka.KafkaWorker;
import dev.signmill.pipeline.Pipeline;
import java.util.Properties;

final class Worker {
    private Worker() {}

    static void work(Pipeline pipeline, Properties clientProperties) {
        // example begins
        KafkaWorker worker = KafkaWorker.builder(pipeline)
                .config(clientProperties)
                .requests("requests")
                .results("results")
                .group("signers")
                .build();
        Runtime.getRuntime().addShutdownHook(new Thread(worker::close));
        worker.run();
        // example ends
    }
}
