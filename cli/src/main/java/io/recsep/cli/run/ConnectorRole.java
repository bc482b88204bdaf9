package io.recsep.cli.run;

import java.util.Locale;

/** One of a run's two connectors. */
enum ConnectorRole {
    SOURCE,
    SINK;

    /** The option that gives this connector a setting. */
    String option() {
        return "--" + this;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
