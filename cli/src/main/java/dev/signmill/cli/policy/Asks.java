package dev.signmill.cli.policy;

import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.internal.batch.Ask;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** A request as a policy sees it. That view is no API, so it is reached by reflection; the command has no modules. */
final class Asks {
    private Asks() {}

    /** Null unless the request asks for a signature. */
    static @Nullable Ask of(Request request) {
        try {
            Method ask = Request.class.getDeclaredMethod("ask");
            ask.setAccessible(true);
            return (Ask) ask.invoke(request);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("signmill-pipeline is not of the command's release", e);
        }
    }
}
