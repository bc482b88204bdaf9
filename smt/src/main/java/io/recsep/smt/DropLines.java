package io.recsep.smt;

import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.EditConfigDef;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.LineRange;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.record.LineRecord;
import java.io.IOException;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/**
 * Deletes lines from each file: by number, by match, or from one marker to another. Without {@code remove}, the
 * record stays with an empty value, so that its offset is committed and the sink sees no gap.
 */
public final class DropLines<R extends ConnectRecord<R>> extends EditTransform<R> {
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Drop");
    private static final Setting<?> LINES = CONFIG.text(
            "lines",
            "Line numbers",
            null,
            text -> byNumber(text, false),
            "The lines to drop: `3`, `3-7`, or `3-` for all from there.");
    private static final Setting<Regex> FIND = CONFIG.spacedText(
            "find", "Lines that match", null, Regex::of, "Drops the lines that this regex is found in.");
    private static final Setting<Long> LIMIT =
            CONFIG.count("limit", "Limit", 0L, "With `find`: how many lines of a file to drop; 0 for all.");
    private static final Setting<Regex> FROM = CONFIG.spacedText(
            "from", "From", null, Regex::of, "Drops from each line that this regex is found in, up to `until`.");
    private static final Setting<Regex> UNTIL = CONFIG.spacedText(
            "until",
            "Until",
            null,
            Regex::of,
            "Ends a range at the next line that this regex is found in, which goes too.");
    private static final Setting<Boolean> INVERT =
            CONFIG.flag("invert", "Invert", "Drops the other lines, and so keeps only those that are chosen.");
    private static final Setting<Boolean> REMOVE =
            CONFIG.flag("remove", "Remove", "Removes a record that has no line left, for sinks other than recsep's.");

    private boolean removes;

    @Override
    public ConfigDef config() {
        return new EditConfigDef(CONFIG.build(SharedSettings.ON_WAIT), this::step);
    }

    @Override
    void configure(ConfigParser config, EditStep step) {
        removes = config.get(REMOVE);
    }

    @Override
    @Nullable
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        return removes ? editor().applyOrRemove(record, key) : editor().apply(record, key);
    }

    @Override
    EditStep step(ConfigParser config) {
        boolean inverted = config.get(INVERT);
        if (Stream.of(LINES, FIND, FROM).filter(config::has).count() != 1 || config.has(FROM) != config.has(UNTIL)) {
            throw new ConfigException("DropLines needs just one of these: lines; find; or from with until");
        } else if (config.has(FIND)) {
            return new EditStep.DeleteMatching(config.get(FIND), config.get(LIMIT), inverted);
        } else if (config.get(LIMIT) != 0) {
            throw new ConfigException("DropLines takes a limit only with find");
        }
        return config.has(LINES)
                ? config.get(LINES, text -> byNumber(text, inverted))
                : new EditStep.DeleteBetween(config.get(FROM), config.get(UNTIL), inverted);
    }

    private static EditStep byNumber(String text, boolean inverted) {
        LineRange range = LineRange.parse(text);
        return new EditStep.DeleteLines(range.first(), range.last(), inverted);
    }
}
