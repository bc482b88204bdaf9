package io.recsep.smt;

import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.EditConfigDef;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.edit.ReplaceTemplate;
import io.recsep.internal.record.MalformedRecordException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** What {@link ReplaceText} and its {@code $Key} and {@code $Value} variants share. */
abstract class ReplaceTransform<R extends ConnectRecord<R>> extends FieldTransform<R> {
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Replace");
    private static final Setting<Regex> FIND = CONFIG.spacedText(
            "find", "Find", ConfigDef.NO_DEFAULT_VALUE, Regex::of, "The regex to look for in each line.");
    private static final Setting<?> WITH = CONFIG.spacedText(
            "with",
            "Replace with",
            ConfigDef.NO_DEFAULT_VALUE,
            ReplaceTemplate::checkEscapes,
            "The replacement, in which `$1` is a group, `\\n` a line break, `\\$` a dollar sign and `\\\\` a backslash.");
    private static final Setting<Long> LIMIT =
            CONFIG.count("limit", "Limit", 0L, "How many matches to replace in a file; 0 for all.");

    ReplaceTransform(KeyOrValue side) {
        super(side);
    }

    @Override
    public ConfigDef config() {
        return new EditConfigDef(CONFIG.build(SharedSettings.FIELDS, SharedSettings.ON_WAIT), this::step);
    }

    @Override
    final EditStep step(ConfigParser config) {
        Regex find = config.get(FIND);
        return new EditStep.ReplaceMatches(
                find, config.get(WITH, text -> ReplaceTemplate.parse(text, find)), config.get(LIMIT));
    }

    /** Fails, since a replacement may be there to hide secrets, and must not let a record pass unchanged. */
    @Override
    final R withoutFields(R record, KeyOrValue side) {
        throw new MalformedRecordException(FieldSelector.NOT_SET);
    }
}
