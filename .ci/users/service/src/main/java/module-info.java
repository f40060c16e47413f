module example {
    requires dev.signmill.crypto;
    requires dev.signmill.formats;
    requires dev.signmill.kafka;
    requires dev.signmill.keystore;
    requires dev.signmill.pipeline;
    requires dev.signmill.policy;
    requires dev.signmill.server;
    requires java.net.http;
}
