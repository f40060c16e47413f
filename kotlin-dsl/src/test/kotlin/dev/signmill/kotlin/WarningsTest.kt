package dev.signmill.kotlin

import dev.signmill.formats.KeyFiles
import dev.signmill.formats.Network
import dev.signmill.keystore.ExtendedKey
import dev.signmill.keystore.KeyPath
import dev.signmill.pipeline.Pipeline
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import java.util.concurrent.CopyOnWriteArrayList
import java.util.logging.Logger

class WarningsTest {
    @Test
    fun `a key file's warning is logged`(@TempDir folder: Path) = withHotKey(folder) {
        val log = Logger.getLogger(Pipeline::class.java.name)
        val warnings = CopyOnWriteArrayList<String>()
        log.setFilter { !("'cosigner'" in it.message && warnings.add(it.message)) }
        val descriptor = "wsh(multi(2,${KeyFiles.toWif(HOT, Network.MAIN)},${G.toHex()}))"
        keys { importKey("cosigner", KeyFiles.read(descriptor.toByteArray(), null)) }
        log.filter = null
        assertThat(warnings.single()).contains("other keys")
    }

    @Test
    fun `a public key at a path that leads astray is warned of once`(@TempDir folder: Path) = withHotKey(folder) {
        val log = Logger.getLogger(Pipeline::class.java.name)
        val warnings = CopyOnWriteArrayList<String>()
        log.setFilter { !("'watched'" in it.message && warnings.add(it.message)) }
        keys { importKey("watched", ExtendedKey.fromSeed(digest(1)).derive(KeyPath.parse("m/84h/0h/0h"))) }

        val right = listOf(publicKey("watched", "m"), publicKey("watched", "0/0"))
        assertThat(warnings).isEmpty()
        repeat(2) { assertThat(listOf(publicKey("watched"), publicKey("watched", "m/0/0"))).isEqualTo(right) }
        log.filter = null
        assertThat(warnings).hasSize(2)
        assertThat(warnings[0]).contains("no path")
        assertThat(warnings[1]).contains("depth 3")
    }
}
