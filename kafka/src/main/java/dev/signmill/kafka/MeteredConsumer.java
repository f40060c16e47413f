package dev.signmill.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** A consumer whose lag is never negative, as Kafka's is while a new leader knows of an earlier end than the old one did. */
final class MeteredConsumer extends KafkaConsumer<byte[], byte[]> {
    MeteredConsumer(Map<String, Object> properties, Ration ration) {
        super(properties, ration, ration);
    }

    @Override
    public Map<MetricName, ? extends Metric> metrics() {
        Map<MetricName, Metric> all = new HashMap<>(super.metrics());
        all.replaceAll((name, metric) -> name.name().startsWith("records-lag") ? new Lag(metric) : metric);
        return all;
    }

    private record Lag(Metric reckoned) implements Metric {
        @Override
        public MetricName metricName() {
            return reckoned.metricName();
        }

        @Override
        public Object metricValue() {
            Object value = reckoned.metricValue();
            return value instanceof Double lag && lag < 0 ? (Object) 0.0 : value;
        }
    }
}
