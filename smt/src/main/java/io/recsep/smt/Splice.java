package io.recsep.smt;

import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.EditConfigDef;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Regex;
import java.util.List;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Inserts lines into each file, after a line number or after lines that a regex is found in. */
public final class Splice<R extends ConnectRecord<R>> extends EditTransform<R> {
    private static final Logger LOG = LoggerFactory.getLogger(Splice.class);
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Splice");
    private static final Setting<List<String>> INSERT = CONFIG.text(
            "insert",
            "Lines to insert",
            ConfigDef.NO_DEFAULT_VALUE,
            text -> text.isEmpty() ? List.of("") : text.lines().toList(),
            "The text to insert. A line break in it starts a further line.");
    private static final Setting<Long> LINE = CONFIG.count(
            "line", "After line", null, "Inserts after this line of each file, or before the first for 0.");
    private static final Setting<Regex> FIND = CONFIG.spacedText(
            "find", "After a match of", null, Regex::of, "Inserts after lines that this regex is found in.");
    private static final Setting<Long> LIMIT =
            CONFIG.count("limit", "Limit", 1L, "How many matching lines of a file to insert after; 0 for all.");

    @Override
    public ConfigDef config() {
        return new EditConfigDef(CONFIG.build(SharedSettings.ON_WAIT), this::step);
    }

    @Override
    EditStep step(ConfigParser config) {
        if (config.has(LINE)) {
            if (config.has(FIND)) {
                LOG.warn("Splice has both line and find; the line number is used");
            }
            return new EditStep.SpliceAt(config.get(LINE), config.get(INSERT), null);
        } else if (!config.has(FIND)) {
            throw new ConfigException("Splice needs a place: set line or find");
        }
        return new EditStep.SpliceAfter(config.get(FIND), config.get(LIMIT), config.get(INSERT), null);
    }
}
