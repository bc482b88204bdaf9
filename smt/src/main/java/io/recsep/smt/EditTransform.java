package io.recsep.smt;

import io.recsep.connect.common.config.ConfigParser;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.edit.RecordEditor;
import io.recsep.internal.record.edit.SharedEditState;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** A transform that makes one of the library's edits, described by an {@link EditStep}. */
abstract class EditTransform<R extends ConnectRecord<R>> extends LineTransform<R> {
    private @Nullable RecordEditor editor;

    abstract EditStep step(ConfigParser config);

    /** Reads the settings that are not part of the step. */
    void configure(ConfigParser config, EditStep step) {}

    @Override
    public void configure(Map<String, ?> given) {
        ConfigParser config = ConfigParser.forTransform(config(), given);
        warnings.onWait(config.get(SharedSettings.ON_WAIT));
        try {
            EditStep step = step(config);
            editor = new RecordEditor(step, warnings);
            configure(config, step);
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
