package dev.signmill.kotlin

import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Result

/** A [Result.Failed], from a call that returns only the answer itself. */
public class RequestFailedException internal constructor(failed: Result.Failed) :
    RuntimeException("${failed.code}: ${failed.message}") {
    /** Why. */
    public val code: ErrorCode = failed.code
}
