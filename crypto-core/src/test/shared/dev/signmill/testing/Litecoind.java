package dev.signmill.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** litecoind, a fork of Bitcoin Core, on a chain of its own with the network off. Only its RPC listens, on loopback. */
public class Litecoind implements AutoCloseable {
    /** Not the wrapper on the path, which writes to the home folder. */
    private static final Path DAEMON = Path.of("/usr/lib/litecoin/litecoind");

    private final Path folder;
    private final List<String> options;
    private final Process daemon;
    private String miner;

    public Litecoind(Path folder) throws IOException {
        Judges.require(DAEMON);
        this.folder = folder;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            options = List.of("-regtest", "-datadir=" + folder, "-rpcport=" + free.getLocalPort());
        }
        daemon = start(
                DAEMON.toString(),
                folder.resolve("daemon.txt"),
                "-networkactive=0",
                "-connect=0",
                "-listen=0",
                "-dnsseed=0",
                "-dns=0",
                "-rpcbind=127.0.0.1",
                "-rpcallowip=127.0.0.1",
                "-acceptnonstdtxn=0",
                "-vbparams=mweb:-2:0",
                "-printtoconsole=0");
    }

    /** Waits for the node, and mines until its wallet has a coin to spend. */
    public void fillWallet() throws Exception {
        call("-rpcwait", "createwallet", "w");
        miner = call("getnewaddress");
        call("generatetoaddress", "101", miner);
    }

    /** The hex of a mined transaction: the given one without inputs, with coins and change at that place added. */
    public String fund(String bare, int changePosition) throws Exception {
        String funded = json("fundrawtransaction", bare, "{\"changePosition\":" + changePosition + "}", "false")
                .get("hex")
                .asText();
        String signed = json("signrawtransactionwithwallet", funded).get("hex").asText();
        mine(signed);
        return signed;
    }

    /** The ids in the block that the node mines after it is sent the transaction. */
    public List<String> mine(String transaction) throws Exception {
        call("sendrawtransaction", transaction);
        String block = json("generatetoaddress", "1", miner).get(0).asText();
        return json("getblock", block)
                .get("tx")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    /** "allowed", or the reason why the node would not relay it. */
    public String verdict(String transaction) throws Exception {
        JsonNode verdict =
                json("testmempoolaccept", "[\"" + transaction + "\"]").get(0);
        return verdict.get("allowed").asBoolean()
                ? "allowed"
                : verdict.get("reject-reason").asText();
    }

    @Override
    public void close() {
        daemon.destroyForcibly().onExit().join();
    }

    public JsonNode json(String... arguments) throws Exception {
        return new ObjectMapper().readTree(call(arguments));
    }

    private String call(String... arguments) throws Exception {
        Path answer = folder.resolve("answer.txt");
        Process client = start("litecoin-cli", answer, arguments);
        try {
            assertThat(client.waitFor(2, TimeUnit.MINUTES))
                    .as("the node answers")
                    .isTrue();
            assertThat(client.exitValue()).as("%s", Files.readString(answer)).isZero();
            return Files.readString(answer).strip();
        } finally {
            client.destroyForcibly();
        }
    }

    private Process start(String program, Path output, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(options);
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }
}
