package io.recsep.cli.run;

import java.util.Locale;

/** One of a run's two connectors. */
enum ConnectorRole {
    SOURCE,
    SINK;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
