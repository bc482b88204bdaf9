package io.recsep.smt;

import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.LineCondition;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** True for a line in which a regex is found, and for a block that holds such a line. */
public final class LineMatches<R extends ConnectRecord<R>> extends LinePredicate<R> {
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Match");
    private static final Setting<Regex> FIND = CONFIG.spacedText(
            "find", "Find", ConfigDef.NO_DEFAULT_VALUE, Regex::of, "The regex to look for in each line.");

    @Override
    public ConfigDef config() {
        return withSharedSettings(CONFIG);
    }

    @Override
    LineCondition condition(ConfigParser config) {
        return new LineCondition.Matches(config.get(FIND));
    }

    @Override
    String withoutFields(RecordHeaders headers) {
        throw new MalformedRecordException(FieldSelector.NOT_SET);
    }
}
