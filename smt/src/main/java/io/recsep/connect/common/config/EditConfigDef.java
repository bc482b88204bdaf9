package io.recsep.connect.common.config;

import io.recsep.internal.edit.EditStep;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/**
 * The ConfigDef of a transform that makes an edit. Through it the connectors learn which edit some settings describe. A
 * method on the transform would do the same, but would become public API.
 */
public final class EditConfigDef extends ConfigDef {
    private final Function<ConfigParser, @Nullable EditStep> step;

    public EditConfigDef(ConfigDef settings, Function<ConfigParser, @Nullable EditStep> step) {
        super(settings);
        this.step = step;
    }

    /** Returns null if these settings ask for no edit. */
    public @Nullable EditStep step(Map<String, String> given) {
        return step.apply(ConfigParser.forTransform(this, given));
    }
}
