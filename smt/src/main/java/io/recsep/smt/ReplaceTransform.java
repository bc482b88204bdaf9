package io.recsep.smt;

import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Regex;
import io.recsep.internal.edit.ReplaceTemplate;
import io.recsep.internal.record.MalformedRecordException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** The three forms of {@link ReplaceText}. */
abstract class ReplaceTransform<R extends ConnectRecord<R>> extends FieldTransform<R> {
    private static final String WITH = "with";

    ReplaceTransform(KeyOrValue side) {
        super(side);
    }

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Replace")
                .regex(Settings.FIND, ConfigDef.NO_DEFAULT_VALUE, "Find", "The regex to look for in each line.")
                .spacedText(
                        WITH,
                        ConfigDef.NO_DEFAULT_VALUE,
                        "Replace with",
                        "The replacement, in which `$1` is a group, `\\n` a line break, `\\$` a dollar sign and `\\\\` a backslash.",
                        ReplaceTemplate::checkEscapes)
                .count(Settings.LIMIT, 0L, "Limit", "How many matches to replace in a file; 0 for all.")
                .fields()
                .onWait()
                .build(this::step);
    }

    @Override
    final EditStep step(Settings settings) {
        Regex find = settings.regex(Settings.FIND);
        return new EditStep.ReplaceMatches(
                find, settings.text(WITH, text -> ReplaceTemplate.parse(text, find)), settings.number(Settings.LIMIT));
    }

    /** A mask must not pass a record over. */
    @Override
    final R withoutFields(R record, KeyOrValue side) {
        throw new MalformedRecordException(FieldSelector.NOT_SET);
    }
}
