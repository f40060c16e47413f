package dev.signmill.cli.process;

import java.util.Objects;

/** Which build of the command this is. */
public final class Release {
    private Release() {}

    public static String version() {
        return Objects.requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
