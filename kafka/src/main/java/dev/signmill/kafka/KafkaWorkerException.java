package dev.signmill.kafka;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InconsistentGroupProtocolException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** A {@link KafkaWorker} could not start or go on. The message names the cause and the mend, and holds no secret. */
public final class KafkaWorkerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private record Lasting(Class<? extends KafkaException> type, String what, String mend) {}

    /** What trying again cannot mend. */
    private static final List<Lasting> LASTING = List.of(
            new Lasting(
                    AuthenticationException.class,
                    "cannot log in to the broker",
                    "check the TLS and SASL properties of the config"),
            new Lasting(
                    AuthorizationException.class,
                    "the broker denied access",
                    "a worker needs Read on the requests and the group, and Write on the results and its transactional id"),
            new Lasting(ConfigException.class, "a client property is wrong", "correct it"),
            new Lasting(
                    FencedInstanceIdException.class,
                    "another worker has taken this one's place",
                    "give each its own group.instance.id"),
            new Lasting(
                    InconsistentGroupProtocolException.class,
                    "the group's other workers share no assignor with this one",
                    "give it their partition.assignment.strategy"),
            new Lasting(
                    RecordTooLargeException.class,
                    "a result is too large for its topic",
                    "let max.message.bytes and max.request.size be at least 128 KiB"),
            new Lasting(
                    InvalidRecordException.class,
                    "the results topic refuses a record",
                    "do not let that topic be compacted"),
            new Lasting(UnsupportedVersionException.class, "the broker is too old", "use Kafka 2.5 or later"));

    KafkaWorkerException(String message) {
        this(message, null);
    }

    KafkaWorkerException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    static KafkaWorkerException of(KafkaException failure) {
        return ifLasting(failure)
                .orElseGet(() -> new KafkaWorkerException("the Kafka client failed: " + describe(failure), failure));
    }

    static Optional<KafkaWorkerException> ifLasting(KafkaException failure) {
        // Kafka's complaints about a login module's line quote pieces of it, such as the password.
        if (causes(failure)
                .flatMap(cause -> Stream.of(cause.getStackTrace()))
                .anyMatch(frame -> frame.getClassName().startsWith("org.apache.kafka.common.security.Jaas"))) {
            return Optional.of(new KafkaWorkerException("sasl.jaas.config is missing or malformed; "
                    + "it looks like: LOGIN_MODULE required username=\"...\" password=\"...\";"));
        }
        return causes(failure)
                .flatMap(cause -> LASTING.stream()
                        .filter(kind -> kind.type().isInstance(cause))
                        .map(kind -> new KafkaWorkerException(
                                kind.what() + " (" + describe(cause) + "); " + kind.mend(), failure)))
                .findFirst();
    }

    /** The deepest cause says the most, and the one above it says what was being done. */
    static String describe(Throwable failure) {
        List<String> messages = causes(failure)
                .map(cause -> cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage())
                .distinct()
                .toList();
        return String.join(": ", messages.subList(Math.max(0, messages.size() - 2), messages.size()));
    }

    static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
                .limit(16);
    }
}
