/** The pipeline between two Kafka topics, on any number of machines. Start at {@link dev.signmill.kafka.KafkaWorker}. */
@NullMarked
package dev.signmill.kafka;

import org.jspecify.annotations.NullMarked;
