package io.recsep.connect.common;

import static java.util.Objects.requireNonNullElse;

/** The plugin's version. */
public final class Release {
    /** From the jar's manifest, so classes that are not in a jar have none. */
    public static final String VERSION =
            requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "unknown");

    private Release() {}
}
