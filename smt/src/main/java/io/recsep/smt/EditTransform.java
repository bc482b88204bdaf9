package io.recsep.smt;

import io.recsep.internal.edit.Step;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.RecordEditor;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** A transform that is one of the library's edits. */
abstract class EditTransform<R extends ConnectRecord<R>> extends LineTransform<R> {
    private @Nullable RecordEditor editor;

    abstract Step step(Settings settings);

    @Override
    public void configure(Map<String, ?> settings) {
        try {
            editor = new RecordEditor(step(new Settings(config(), settings)));
        } catch (IllegalArgumentException e) {
            throw new ConfigException(getClass().getSimpleName() + ": " + e.getMessage());
        }
    }

    @Override
    final LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        if (editor == null) {
            throw new IllegalStateException("the transform has not been configured");
        }
        return editor.apply(record, key);
    }
}
