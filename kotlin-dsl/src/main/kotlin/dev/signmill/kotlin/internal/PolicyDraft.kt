package dev.signmill.kotlin.internal

import dev.signmill.keystore.internal.values.KeyNames
import dev.signmill.policy.Policy

/** A policy file's sections, in their order, each with what one of its entries is called. */
internal enum class Section(val noun: String) {
    CALLERS("caller"),
    ASSETS("asset"),
    APPROVERS("approver"),
    WALLETS("wallet"),
    LIMITS("limit"),
    RULES("rule"),
}

/** One named part of a policy, with its fields as YAML. */
internal class DraftEntry(val section: Section, val name: String) {
    private val fields = LinkedHashMap<String, String>()

    /** Null leaves it out. */
    operator fun set(field: String, yaml: String?) {
        require(yaml == null || fields.put(field, yaml) == null) { "$this: $field is given twice; keep one" }
    }

    fun lines(): List<String> {
        val pairs = fields.map { (field, yaml) -> "$field: $yaml" }
        return when (section) {
            Section.RULES -> listOf("  - name: ${scalar(name)}") + pairs.map { "    $it" }
            else -> listOf("  ${scalar(name)}: {${pairs.joinToString()}}")
        }
    }

    override fun toString() = "the ${section.noun} ${KeyNames.quoted(name)}"
}

/** Writes a policy as its file would have it, so that the file's reader is the only judge of what it means. */
internal class PolicyDraft {
    private val entries = LinkedHashMap<Pair<Section, String>, DraftEntry>()

    fun add(section: Section, name: String): DraftEntry = DraftEntry(section, name).also {
        require(entries.put(section to KeyNames.normalized(name), it) == null) { "$it is defined twice; rename one" }
    }

    fun yaml(): String = lines().joinToString("") { (text, _) -> text + "\n" }

    /** A mistake names its entry in place of a line that nobody has seen. One in an address list keeps its own line. */
    fun parse(): Policy = try {
        Policy.parse(yaml())
    } catch (e: IllegalArgumentException) {
        val (line, problem) = PLACED.matchEntire(e.message.orEmpty())?.destructured ?: throw e
        val entry = lines().getOrNull(line.toInt() - 1)?.second?.toString() ?: "the policy"
        throw IllegalArgumentException("$entry: ${problem.replace(SELF_NAMING, "it lacks ")}")
    }

    private fun lines(): List<Pair<String, DraftEntry?>> = buildList {
        add("version: 1" to null)
        for (section in Section.entries) {
            val own = this@PolicyDraft.entries.values.filter { it.section == section }
            if (own.isNotEmpty()) {
                add("${section.name.lowercase()}:" to null)
            } else if (section == Section.RULES) {
                add("rules: []" to null)
            }
            own.forEach { entry -> entry.lines().forEach { add(it to entry) } }
        }
    }
}

private val PLACED = Regex("the policy, line (\\d+), column \\d+: (.*)", RegexOption.DOT_MATCHES_ALL)
private val SELF_NAMING = Regex("^the (\\w+ rule|asset) .* lacks (?=\\w+; give )")
private val PLAIN = Regex("[A-Za-z][\\w-]*|[0-9]+(\\.[0-9]+|[smhd])?")

/** Whatever the text holds, it stays one value on one line. */
internal fun scalar(text: String): String = if (PLAIN.matches(text)) {
    text
} else {
    text.codePoints().toArray().joinToString("", "\"", "\"") { code ->
        when {
            code == '"'.code || code == '\\'.code -> "\\" + code.toChar()
            code in ' '.code..'~'.code || (code <= 0xFFFF && Character.isLetter(code)) -> code.toChar().toString()
            else -> "\\U%08x".format(code)
        }
    }
}

/** Always in brackets, where a quoted `any` is a name, and not the word. */
internal fun sequence(items: Iterable<String>): String =
    items.joinToString(", ", "[", "]") { if (it == "any") "\"any\"" else scalar(it) }
