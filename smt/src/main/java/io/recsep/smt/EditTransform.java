package io.recsep.smt;

import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.edit.RecordEditor;
import io.recsep.internal.record.edit.SharedEditState;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** A transform that is one of the library's edits. */
abstract class EditTransform<R extends ConnectRecord<R>> extends LineTransform<R> {
    private @Nullable RecordEditor editor;

    abstract EditStep step(Settings settings);

    /** Reads the settings that are not part of the step. */
    void configure(Settings settings, EditStep step) {}

    @Override
    public void configure(Map<String, ?> given) {
        Settings settings = new Settings(config(), given);
        warnings.onWait(settings.onWait());
        try {
            EditStep step = step(settings);
            editor = new RecordEditor(step, warnings);
            configure(settings, step);
        } catch (IllegalArgumentException e) {
            throw new ConfigException(warnings.plugin() + ": " + e.getMessage());
        }
    }

    @Override
    @Nullable
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        return editor().apply(record, key);
    }

    @Override
    public void close() {
        SharedEditState.end();
    }

    final RecordEditor editor() {
        if (editor == null) {
            throw new IllegalStateException("the transform has not been configured");
        }
        return editor;
    }
}
