package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.EditConfigDef;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.RecordEditor;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** What {@link SetEnding} and its {@code $Key} and {@code $Value} variants share. */
abstract class EndingTransform<R extends ConnectRecord<R>> extends FieldTransform<R> {
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Ending");
    private static final Setting<Separator> RECSEP = CONFIG.text(
            "recsep",
            "Line ending",
            ConfigDef.NO_DEFAULT_VALUE,
            Separator::parse,
            "The new ending: a name such as `lf`, `crlf` or `platform`, or a literal such as `~\\n`.");

    private Separator ending = Separator.NONE;

    EndingTransform(KeyOrValue side) {
        super(side);
    }

    @Override
    public ConfigDef config() {
        return new EditConfigDef(CONFIG.build(SharedSettings.FIELDS, SharedSettings.ON_WAIT), this::step);
    }

    @Override
    final EditStep step(ConfigParser config) {
        ending = config.get(RECSEP);
        return new EditStep.ChangeEnding(ending);
    }

    @Override
    final void configure(ConfigParser config, EditStep step) {
        super.configure(config, step);
        warnings.checkSeparators(config, RECSEP);
    }

    /** A line's ending is in {@code recsep.eol}, so it can be changed even if the value has become a Struct. */
    @Override
    final R withoutFields(R record, KeyOrValue side) {
        RecordHeaders headers = ConnectRecords.headers(record.headers());
        if (side == KeyOrValue.KEY || headers.eol == null) {
            warnings.once(FieldSelector.NOT_SET);
            return record;
        }
        return with(record, headers, RecordEditor.retag(headers, ending), record.value());
    }
}
