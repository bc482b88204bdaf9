package io.recsep.smt;

import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.LineCondition;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** Holds for a line that a regex is found in, and for a block that has such a line. */
public final class LineMatches<R extends ConnectRecord<R>> extends LinePredicate<R> {
    @Override
    public ConfigDef config() {
        return new Settings.Definition("Match")
                .regex(Settings.FIND, ConfigDef.NO_DEFAULT_VALUE, "Find", "The regex to look for in each line.")
                .predicate()
                .build();
    }

    @Override
    LineCondition condition(Settings settings) {
        return new LineCondition.Matches(settings.regex(Settings.FIND));
    }

    @Override
    String withoutFields(RecordHeaders headers) {
        throw new MalformedRecordException(FieldSelector.NOT_SET);
    }
}
