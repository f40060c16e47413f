package dev.signmill.kafka;

import dev.signmill.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** TLS with a throwaway certificate, SASL with one user, and ACLs that bind only that user. */
record SecureListener(Path keystore) {
    static final String PASSWORD = "s3cr3t-of-alice";
    private static final String MODULE = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    static SecureListener create(Path folder) throws Exception {
        Path keystore = folder.resolve("broker.p12");
        Jvm.run(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "SAN=IP:127.0.0.1",
                "-storepass",
                "changeit",
                "-keystore",
                keystore.toString()));
        return new SecureListener(keystore);
    }

    Map<String, String> brokerSettings() {
        return Map.of(
                "ssl.keystore.location", keystore.toString(),
                "ssl.keystore.password", "changeit",
                "listener.name.secure.sasl.enabled.mechanisms", "PLAIN",
                "listener.name.secure.plain.sasl.jaas.config", MODULE + "user_alice=\"" + PASSWORD + "\";",
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users", "User:ANONYMOUS");
    }

    Map<String, String> clientSettings(String passwordOption) {
        return Map.of(
                "security.protocol", "SASL_SSL",
                "ssl.truststore.location", keystore.toString(),
                "ssl.truststore.password", "changeit",
                "sasl.mechanism", "PLAIN",
                "sasl.jaas.config", MODULE + "username=\"alice\" " + passwordOption + ";");
    }
}
