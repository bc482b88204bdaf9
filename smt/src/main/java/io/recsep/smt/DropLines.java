package io.recsep.smt;

import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.LineRecord;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/**
 * Deletes lines from each file: by number, by match, or from one marker to another. Unless it is to be removed, a record is
 * emptied and kept, so its offset is committed and the sink sees no gap.
 */
public final class DropLines<R extends ConnectRecord<R>> extends EditTransform<R> {
    private static final String LINES = "lines";
    private static final String FROM = "from";
    private static final String UNTIL = "until";
    private static final String REMOVE = "remove";
    private static final Pattern RANGE = Pattern.compile("([0-9]{1,18})( *- *([0-9]{1,18})?)?");

    private boolean removes;

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Drop")
                .text(
                        LINES,
                        null,
                        "Line numbers",
                        "The lines to drop: `3`, `3-7`, or `3-` for all from there.",
                        text -> range(text, false))
                .regex(Settings.FIND, null, "Lines that match", "Drops the lines that this regex is found in.")
                .count(Settings.LIMIT, 0L, "Limit", "With `find`: how many lines of a file to drop; 0 for all.")
                .regex(FROM, null, "From", "Drops from each line that this regex is found in, up to `until`.")
                .regex(
                        UNTIL,
                        null,
                        "Until",
                        "Ends a range at the next line that this regex is found in, which goes too.")
                .flag(Settings.INVERT, "Invert", "Drops the other lines, and so keeps only those that are chosen.")
                .flag(REMOVE, "Remove", "Removes a record that has no line left, for sinks other than recsep's.")
                .onWait()
                .build(this::step);
    }

    @Override
    void configure(Settings settings, EditStep step) {
        removes = settings.flag(REMOVE);
    }

    @Override
    @Nullable
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        return removes ? editor().applyOrRemove(record, key) : editor().apply(record, key);
    }

    @Override
    EditStep step(Settings settings) {
        boolean inverted = settings.flag(Settings.INVERT);
        if (Stream.of(LINES, Settings.FIND, FROM).filter(settings::has).count() != 1
                || settings.has(FROM) != settings.has(UNTIL)) {
            throw new ConfigException("DropLines needs just one of these: lines; find; or from with until");
        } else if (settings.has(Settings.FIND)) {
            return new EditStep.DeleteMatching(
                    settings.regex(Settings.FIND), settings.number(Settings.LIMIT), inverted);
        } else if (settings.number(Settings.LIMIT) != 0) {
            throw new ConfigException("DropLines takes a limit only with find");
        }
        return settings.has(LINES)
                ? settings.text(LINES, text -> range(text, inverted))
                : new EditStep.DeleteBetween(settings.regex(FROM), settings.regex(UNTIL), inverted);
    }

    private static EditStep range(String text, boolean inverted) {
        Matcher range = RANGE.matcher(text.strip());
        if (!range.matches()) {
            throw new IllegalArgumentException("give a line such as 3, a range such as 3-7, or 3- for all from there");
        }
        long first = Long.parseLong(range.group(1));
        long last =
                range.group(2) == null ? first : range.group(3) == null ? EditStep.END : Long.parseLong(range.group(3));
        return new EditStep.DeleteLines(first, last, inverted);
    }
}
