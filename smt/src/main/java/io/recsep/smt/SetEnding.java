package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.internal.edit.Step;
import io.recsep.internal.format.MalformedRecordException;
import io.recsep.internal.format.RecordEditor;
import io.recsep.internal.format.Tags;
import io.recsep.smt.internal.ConnectRecords;
import java.nio.ByteBuffer;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** Gives every terminated line another ending. An unterminated last line stays so. */
public final class SetEnding<R extends ConnectRecord<R>> extends EditTransform<R> {
    private Separator ending = Separator.NONE;

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Ending")
                .text(
                        Settings.RECSEP,
                        ConfigDef.NO_DEFAULT_VALUE,
                        "Line ending",
                        "The new ending: a name such as `lf`, `crlf` or `platform`, or a literal such as `~\\n`.",
                        Separator::parse)
                .build();
    }

    /** A line's ending is in its tag, so the line can be retagged even after it has been parsed into a structure. */
    @Override
    public R apply(R record) {
        Object value = record.value();
        if (value == null || value instanceof CharSequence || value instanceof byte[] || value instanceof ByteBuffer) {
            return super.apply(record);
        }
        try {
            Tags tags = ConnectRecords.tags(record.headers());
            return with(record, tags, RecordEditor.retag(tags, ending), value);
        } catch (MalformedRecordException e) {
            throw failure(this, record, e);
        }
    }

    @Override
    Step step(Settings settings) {
        ending = settings.text(Settings.RECSEP, Separator::parse);
        return new Step.SetEnding(ending);
    }
}
