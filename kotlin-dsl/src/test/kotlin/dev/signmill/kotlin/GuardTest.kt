package dev.signmill.kotlin

import dev.signmill.chains.Chain
import dev.signmill.chains.addresses.EthereumAddress
import dev.signmill.crypto.Ecdsa
import dev.signmill.kotlin.internal.Imposed
import dev.signmill.kotlin.internal.host.impose
import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Hash
import dev.signmill.pipeline.Payload
import dev.signmill.pipeline.Pipeline
import dev.signmill.pipeline.Result
import dev.signmill.policy.AuditLog
import dev.signmill.policy.Guard
import dev.signmill.policy.Policy
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatIllegalArgumentException
import org.assertj.core.api.Assertions.assertThatIllegalStateException
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import org.junit.jupiter.api.parallel.Isolated
import java.io.IOException
import java.nio.file.Path
import java.time.Instant
import kotlin.io.path.listDirectoryEntries
import kotlin.io.path.readLines
import kotlin.io.path.writeText
import kotlin.time.Duration.Companion.hours

/** Isolated, as what the command imposes binds the whole process. */
@Isolated
class GuardTest {
    @TempDir
    lateinit var folder: Path

    private val keys get() = folder.resolve("keys")
    private val audit get() = folder.resolve("audit")

    private val yaml = policyYaml {
        caller("desk")
        asset("eth", Chain.ETHEREUM, chainId = 1)
        approver("risk", EthereumAddress.of(HOT.publicKey()).toString())
        limit("daily", "eth", 10.ether, per = 24.hours)
        for (name in listOf("small", "large")) {
            allowTransfer(name, "eth") {
                callers("desk")
                keys("hot")
                to(CUSTOMER)
                maxAmount(if (name == "small") "2" else "20")
                maxFee("0.01")
                if (name == "large") approvals(need = 1, of = listOf("risk"))
            }
        }
        allowMessage("approving") {
            callers(any)
            keys(any)
        }
    }

    @BeforeEach
    fun makeLog() {
        AuditLog.create(audit, OpenWrapper())
    }

    @AfterEach
    fun lift() = Imposed.current.set(null)

    private fun payment(nonce: Long, ether: Int) = ethereumTransaction(1, nonce) {
        transfer(ether.ether, to = CUSTOMER)
        gas(21_000, gasPrice = 1.gwei)
    }

    private suspend fun codeOf(call: suspend () -> Any) =
        (runCatching { call() }.exceptionOrNull() as RequestFailedException?)?.code

    private fun records() = audit.listDirectoryEntries("*.jsonl").single().readLines()

    private fun open() = Guard.builder().policy(Policy.parse(yaml)).audit(audit).open()

    @Test
    fun aPolicyDecidesAndApprovalsCount() {
        withHotKey(keys) {
            guard(Policy.parse(yaml), audit)
            caller("desk")
            val expires = Instant.ofEpochSecond(Instant.now().epochSecond + 3600)

            suspend fun approved(nonce: Long, ether: Int): Result.Signed {
                val text = signRequest("hot", payment(nonce, ether)).approvalText(expires)
                assertThat(codeOf { sign("hot", Payload.text(text, Hash.EIP191)) })
                    .describedAs("a rule for messages gives no approval")
                    .isEqualTo(ErrorCode.DENIED)
                val given = Ecdsa.sign(HOT, Hash.EIP191.digest(text.toByteArray()))
                return sign("hot", payment(nonce, ether)) {
                    approvals = listOf("$expires/0x${given.toCompact().toHexString()}0${given.recoveryId()}")
                }
            }
            assertThat(codeOf { sign("hot", payment(0, 1)) }).isNull()
            assertThat(codeOf { sign("hot", payload(1)) }).isEqualTo(ErrorCode.DENIED)
            assertThat(codeOf { sign("hot", payment(1, 5)) }).isEqualTo(ErrorCode.APPROVAL_REQUIRED)
            assertThat(approved(1, 5).signedTransaction).isNotNull()
            assertThat(codeOf { approved(2, 5) }).isEqualTo(ErrorCode.LIMIT_EXCEEDED)
            assertThatIllegalStateException().isThrownBy { guard(audit) }.withMessageContaining("before the first")
            assertThatIllegalStateException().isThrownBy { caller("other") }.withMessageContaining("before the first")
            assertThatIllegalArgumentException().isThrownBy {
                recoverRequest(payload(1), ByteArray(65)).approvalText(expires)
            }
        }
        assertThat(records()).hasSize(7).allMatch { "\"caller\":\"desk\"" in it }
        // The block has let go of the folder.
        open().close()
    }

    @Test
    fun itOpensOnFirstUseAndSignsNothingUntilItCan(): Unit = withHotKey(keys) {
        val file = folder.resolve("policy.yaml")
        guard(file, audit)
        assertThat(runCatching { sign("hot", payload(1)) }.exceptionOrNull()).hasMessageContaining("policy.yaml")
        file.writeText(yaml)
        open().use {
            assertThat(runCatching { sign("hot", payload(1)) }.exceptionOrNull()).isInstanceOf(IOException::class.java)
        }
        assertThat(codeOf { sign("hot", payment(0, 1)) }).describedAs("for local").isEqualTo(ErrorCode.DENIED)
    }

    @Test
    fun theGuardOutlastsTheRequestsInFlight(): Unit = withHotKey(keys) {
        guard(audit)
        sign("hot", payload(0))
        coroutineScope {
            val results = List(50) {
                async(start = CoroutineStart.UNDISPATCHED) { submit(signRequest("hot", payload(it))) }
            }
            close()
            assertThat(results.awaitAll()).hasOnlyElementsOfType(Result.Signed::class.java)
        }
        assertThat(records()).hasSize(51)
    }

    @Test
    fun aLentGuardStaysOpenAndALentPipelineTakesNone() {
        open().use { lent ->
            withHotKey(keys) {
                guard(lent)
                assertThat(codeOf { sign("hot", payload(1)) }).isEqualTo(ErrorCode.DENIED)
            }
            assertThat(lent.whyNotSigning()).isEmpty()
        }
        Pipeline.builder().workers(1).build().use { lent ->
            val settings = listOf<Signmill.() -> Unit>({ guard(audit) }, { caller("desk") })
            for (setting in settings) {
                assertThatIllegalStateException().isThrownBy { Signmill().apply(setting).pipeline(lent) }
                assertThatIllegalStateException().isThrownBy { Signmill().apply { pipeline(lent) }.setting() }
            }
        }
        assertThatIllegalArgumentException().isThrownBy { Signmill().caller(" ") }
    }

    @Test
    fun whatTheCommandImposesBindsEverySignmill(): Unit = open().use { imposed ->
        impose(imposed, "desk")
        withHotKey(keys) {
            pipeline { workers = 1 }
            caller("desk")
            assertThatIllegalStateException().isThrownBy { caller("other") }.withMessageContaining("--caller")
            assertThatIllegalStateException().isThrownBy { guard(folder) }.withMessageContaining("--policy")
            assertThatIllegalStateException().isThrownBy { impose(null, "other") }
            Pipeline.builder().workers(1).build().use { own ->
                assertThatIllegalStateException().isThrownBy { pipeline(own) }.withMessageContaining("go round")
            }
            assertThat(codeOf { sign("hot", payload(1)) }).isEqualTo(ErrorCode.DENIED)
        }
        Signmill().use { second ->
            second.store(keys, OpenWrapper())
            runBlocking {
                assertThat(codeOf { second.sign("hot", payload(1)) }).isEqualTo(ErrorCode.DENIED)
                assertThat(codeOf { second.sign("hot", payment(0, 1)) }).isNull()
            }
        }
    }

    @Test
    fun withoutThePolicyModuleOnlyAGuardIsMissed() {
        val parent = javaClass.classLoader
        val without = object : ClassLoader(parent) {
            override fun loadClass(name: String, resolve: Boolean): Class<*> = when {
                name.startsWith("dev.signmill.policy.") -> throw ClassNotFoundException(name)

                name.startsWith("dev.signmill.kotlin.") || name.startsWith("dev.signmill.pipeline.") ->
                    findLoadedClass(name)
                        ?: parent.getResource(name.replace('.', '/') + ".class")!!.readBytes()
                            .let { defineClass(name, it, 0, it.size) }

                else -> super.loadClass(name, resolve)
            }
        }
        val user = without.loadClass(UnguardedUser::class.java.name).getConstructor(Path::class.java)
        (user.newInstance(keys) as Runnable).run()
    }
}

class UnguardedUser(private val folder: Path) : Runnable {
    override fun run() = withHotKey(folder) {
        assertThatIllegalStateException().isThrownBy { guard(folder) }.withMessageContaining("signmill-policy")
        assertThat(sign("hot", payload(1)).signature).hasSize(64)
    }
}
