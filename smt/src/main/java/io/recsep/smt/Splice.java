package io.recsep.smt;

import io.recsep.internal.edit.EditStep;
import java.util.List;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Inserts lines into each file, after a line number or after lines that a regex is found in. */
public final class Splice<R extends ConnectRecord<R>> extends EditTransform<R> {
    private static final Logger LOG = LoggerFactory.getLogger(Splice.class);
    private static final String INSERT = "insert";
    private static final String LINE = "line";

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Splice")
                .text(
                        INSERT,
                        ConfigDef.NO_DEFAULT_VALUE,
                        "Lines to insert",
                        "The text to insert. A line break in it starts a further line.",
                        Splice::lines)
                .count(LINE, null, "After line", "Inserts after this line of each file, or before the first for 0.")
                .regex(Settings.FIND, null, "After a match of", "Inserts after lines that this regex is found in.")
                .count(Settings.LIMIT, 1L, "Limit", "How many matching lines of a file to insert after; 0 for all.")
                .onWait()
                .build(this::step);
    }

    @Override
    EditStep step(Settings settings) {
        List<String> lines = settings.text(INSERT, Splice::lines);
        if (settings.has(LINE)) {
            if (settings.has(Settings.FIND)) {
                LOG.warn("Splice has both line and find; the line number is used");
            }
            return new EditStep.SpliceAt(settings.number(LINE), lines, null);
        } else if (!settings.has(Settings.FIND)) {
            throw new ConfigException("Splice needs a place: set line or find");
        }
        return new EditStep.SpliceAfter(settings.regex(Settings.FIND), settings.number(Settings.LIMIT), lines, null);
    }

    private static List<String> lines(String text) {
        return text.isEmpty() ? List.of("") : text.lines().toList();
    }
}
