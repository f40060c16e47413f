package dev.signmill.server;

import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.server.internal.front.Exchange;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.reply.Json;
import dev.signmill.server.internal.reply.Reply;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;
import reactor.core.publisher.Mono;

/** The server with one more route, which signs as Web3Signer does: by web3j, on a pool of threads, with a key in memory. */
public final class Web3jBaseline {
    public static final String PATH = "/web3j";

    private static final ECKeyPair KEY = ECKeyPair.create(new BigInteger(255, new SecureRandom()));

    private Web3jBaseline() {}

    /** Takes the store and its passphrase from the environment, and runs until it is killed. */
    public static void main(String[] args) throws InterruptedException {
        Passphrase passphrase =
                Passphrase.of(System.getenv("SIGNMILL_PASSPHRASE").toCharArray());
        KeyStore store = KeyStore.openReadOnly(Path.of(System.getenv("SIGNMILL_STORE")), passphrase);
        SigningServer server = SigningServer.builder(
                        Pipeline.builder().store(store).build(), store)
                .listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .noAuth("local")
                .start(List.of(Route.post(PATH, Web3jBaseline::answer)));
        System.err.println("Listening on http://127.0.0.1:" + server.address().getPort() + ";");
        Thread.currentThread().join();
    }

    private static Mono<Reply> answer(Exchange exchange) {
        return exchange.body().flatMap(body -> exchange.caller().errand(() -> sign(body)));
    }

    private static Reply sign(byte[] body) {
        byte[] data = Numeric.hexStringToByteArray(Json.read(body).path("data").asText());
        Sign.SignatureData made = Sign.signMessage(data, KEY);
        HexFormat hex = HexFormat.of();
        return Reply.text(
                200, "0x" + hex.formatHex(made.getR()) + hex.formatHex(made.getS()) + hex.formatHex(made.getV()));
    }
}
