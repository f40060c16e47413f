package dev.signmill.benchmarks;

import dev.signmill.benchmarks.command.StartUp;
import dev.signmill.benchmarks.command.StoreScale;
import dev.signmill.benchmarks.engine.Comparison;
import dev.signmill.benchmarks.kafka.KafkaFailover;
import dev.signmill.benchmarks.kafka.KafkaRate;
import dev.signmill.benchmarks.leaks.TimingLeaks;
import dev.signmill.benchmarks.pipeline.Latency;
import dev.signmill.benchmarks.pipeline.SerialStages;
import dev.signmill.benchmarks.pipeline.StreamRate;
import dev.signmill.benchmarks.pipeline.TypedRate;
import dev.signmill.benchmarks.protocols.ProtocolRates;
import dev.signmill.benchmarks.service.ServiceRate;
import dev.signmill.benchmarks.transactions.PolicyCost;
import dev.signmill.benchmarks.transactions.PsbtRate;
import dev.signmill.benchmarks.transactions.TransactionRate;
import java.nio.file.Path;
import java.util.Arrays;

/** Picks a benchmark by its first argument. */
public final class Main {
    private static final String USAGE = """
            Usage: benchmarks/run COMMAND
              compare [ROUNDS [CHART.svg]]   Signmill beside libsecp256k1 and Bouncy Castle
              leaks [SAMPLES [NAME]]         timing of fixed against random secrets
              protocols [musig|scan]         MuSig2 and silent payments beside libsecp256k1
              stream [pipes]                 'signmill stream' beside the bare engine and libsecp256k1
              keys                           'signmill stream' with Taproot, new HD children and a million keys
              memory                         its resident memory at 3 and 30 million lines
              typed                          a Flux and Kotlin's Flow beside the bare engine
              latency [RATE]                 a lone request, and requests on a fixed schedule
              serial                         how many cores the reader and the writer could serve
              kafka [REQUESTS]               'signmill kafka' beside plain copying and 'stream'
              failover [ROUNDS]              how long Kafka's partitions wait as workers are killed and join
              serve [PART]                   'signmill serve' under h2load: stream, single, http2, baseline, lone, ready, memory
              policy [PART]                  what a policy and the audit log cost: stream, lone, start
              transactions                   Ethereum transfers through 'signmill stream' beside web3j and digests
              psbt [INPUTS]                  one large PSBT beside bitcoinj
              store [KEYS]                   stores of ten keys, a million and more
              start [TURNS [OLD [NEW]]]      short commands beside a2ea8b7's; OLD and NEW are unpacked archives
              jmh [JMH OPTIONS]              any single benchmark
            """;

    private Main() {}

    public static void main(String[] args) throws Exception {
        switch (argument(args, 0, "")) {
            case "compare" ->
                Comparison.run(number(args, 1, 3), Path.of(argument(args, 2, "benchmarks/target/chart.svg")));
            case "leaks" -> System.exit(TimingLeaks.run(number(args, 1, 1_000_000), argument(args, 2, "")) ? 0 : 1);
            case "protocols" -> ProtocolRates.run(argument(args, 1, ""));
            case "stream" -> StreamRate.run(argument(args, 1, "").equals("pipes"));
            case "keys" -> StreamRate.runKeys();
            case "memory" -> StreamRate.runMemory();
            case "typed" -> TypedRate.run();
            case "latency" -> Latency.run(number(args, 1, 0));
            case "serial" -> SerialStages.run();
            case "kafka" -> KafkaRate.run(number(args, 1, 3_000_000));
            case "failover" -> KafkaFailover.run(number(args, 1, 3));
            case "serve" -> ServiceRate.run(argument(args, 1, ""));
            case "policy" -> PolicyCost.run(argument(args, 1, ""));
            case "transactions" -> TransactionRate.run();
            case "psbt" -> PsbtRate.run(number(args, 1, 1_000));
            case "store" -> StoreScale.run(number(args, 1, 10_000_000));
            case "start" -> StartUp.run(number(args, 1, 5), argument(args, 2, ""), argument(args, 3, ""));
            case "jmh" -> org.openjdk.jmh.Main.main(Arrays.copyOfRange(args, 1, args.length));
            default -> {
                System.err.print(USAGE);
                System.exit(2);
            }
        }
    }

    private static String argument(String[] args, int index, String otherwise) {
        return index < args.length ? args[index] : otherwise;
    }

    private static int number(String[] args, int index, int otherwise) {
        return index < args.length ? Integer.parseInt(args[index]) : otherwise;
    }
}
