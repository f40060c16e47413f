package dev.signmill.kotlin

import dev.signmill.crypto.Engine
import dev.signmill.kotlin.internal.with
import dev.signmill.pipeline.Pinning
import dev.signmill.pipeline.Pipeline
import dev.signmill.pipeline.PipelineBuilder
import io.micrometer.core.instrument.MeterRegistry
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** The pipeline's settings, inside [Signmill.pipeline]. Null leaves [PipelineBuilder]'s default. */
@SignmillDsl
public class PipelineOptions internal constructor() {
    /** By default one for each CPU given, or else for each that is allowed. */
    public var workers: Int? = null

    /** The CPUs to pin to, such as `0..3` or `listOf(2, 6)`. */
    public var cpus: Iterable<Int>? = null

    public var pinning: Pinning? = null

    /** How long an idle worker spins before it sleeps. */
    public var spin: Duration? = null

    /** The most requests in flight. */
    public var capacity: Int? = null

    /** For requests that have none of their own. */
    public var deadline: Duration? = null

    public var engine: Engine? = null

    public var meters: MeterRegistry? = null

    internal fun builder(): PipelineBuilder = Pipeline
        .builder()
        .with(workers, PipelineBuilder::workers)
        .with(cpus?.toList(), PipelineBuilder::cpus)
        .with(pinning, PipelineBuilder::pinning)
        .with(spin?.toJavaDuration(), PipelineBuilder::spin)
        .with(capacity, PipelineBuilder::capacity)
        .with(deadline?.toJavaDuration(), PipelineBuilder::deadline)
        .with(engine, PipelineBuilder::engine)
        .with(meters, PipelineBuilder::meters)
}
