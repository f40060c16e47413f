package dev.signmill.kotlin

import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Result

/** A [Result.Failed], from a call that returns only the answer itself. */
public class RequestFailedException internal constructor(failed: Result.Failed) :
    RuntimeException("${failed.code}: ${failed.message}") {
    /** Why. A policy refuses with `DENIED`, `APPROVAL_REQUIRED` or `LIMIT_EXCEEDED`. */
    public val code: ErrorCode = failed.code
}
