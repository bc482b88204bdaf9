package io.recsep.connect.common.task;

import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.slip.SeparatorSlips;
import java.util.List;

/** Finds a separator setting that is probably a slip. A connector only warns of it, since 1.0.0 ran with it. */
public final class SeparatorCautions {
    private SeparatorCautions() {}

    /** The warning about the separator setting, if any. It may suggest the charset setting in its place. */
    public static List<String> of(ConfigParser config, Setting<?> separator, Setting<?> charset) {
        String typed = config.properties().get(separator.name());
        SeparatorSlips.Advice advice = new SeparatorSlips.Advice(separator.name() + "=", charset.name() + "=", "");
        String slip = typed == null ? null : SeparatorSlips.explainRule(typed, advice);
        return slip == null ? List.of() : List.of(separator.name() + " is taken literally, but " + slip);
    }
}
