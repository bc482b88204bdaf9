package io.recsep.connect.common.config;

import io.recsep.internal.edit.EditStep;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** A transform's ConfigDef. It also tells recsep's connectors which edit some settings mean, with no public method. */
public final class EditConfigDef extends ConfigDef {
    private Function<Map<String, String>, @Nullable EditStep> meaning = given -> null;

    public EditConfigDef meaning(Function<Map<String, String>, @Nullable EditStep> meaning) {
        this.meaning = meaning;
        return this;
    }

    public @Nullable EditStep step(Map<String, String> given) {
        return meaning.apply(given);
    }
}
