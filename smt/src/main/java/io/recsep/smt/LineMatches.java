package io.recsep.smt;

import io.recsep.internal.edit.Search;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.RecordEndings;
import io.recsep.smt.internal.ConnectRecords;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** Holds for a line, or a part of a long one, that a regex is found in, and for a block that has such a line. */
public final class LineMatches<R extends ConnectRecord<R>> extends LinePredicate<R> {
    private @Nullable Search search;

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Match")
                .regex(Settings.FIND, ConfigDef.NO_DEFAULT_VALUE, "Find", "The regex to look for in each line.")
                .build();
    }

    @Override
    public void configure(Map<String, ?> settings) {
        search = new Search(new Settings(config(), settings).regex(Settings.FIND));
    }

    @Override
    boolean holds(R record) throws IOException {
        if (search == null) {
            throw new IllegalStateException("the predicate has not been configured");
        }
        LineRecord lines = ConnectRecords.read(record);
        long line = lines.tags().line;
        for (String text : RecordEndings.texts(lines)) {
            if (search.occursIn(text, line == 0 ? 0 : line++)) {
                return true;
            }
        }
        return false;
    }
}
