package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.RecordEditor;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** The three forms of {@link SetEnding}. */
abstract class EndingTransform<R extends ConnectRecord<R>> extends FieldTransform<R> {
    private Separator ending = Separator.NONE;

    EndingTransform(KeyOrValue side) {
        super(side);
    }

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Ending")
                .text(
                        Settings.RECSEP,
                        ConfigDef.NO_DEFAULT_VALUE,
                        "Line ending",
                        "The new ending: a name such as `lf`, `crlf` or `platform`, or a literal such as `~\\n`.",
                        Separator::parse)
                .fields()
                .onWait()
                .build(this::step);
    }

    @Override
    final EditStep step(Settings settings) {
        ending = settings.text(Settings.RECSEP, Separator::parse);
        return new EditStep.ChangeEnding(ending);
    }

    /** A line's ending is in its tag, so the line can be retagged even after it has been parsed into a structure. */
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
