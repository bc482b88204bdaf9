package io.recsep.smt;

import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.Setting;
import io.recsep.smt.TransformWarnings.OnWait;

/** The settings that several transforms or predicates have. Each adds those that it takes to its own ConfigDef. */
final class SharedSettings {
    private static final ConfigBuilder SHARED = ConfigBuilder.forTransform("Shared");

    static final Setting<FieldSelector> FIELDS = SHARED.list(
            "fields",
            "Fields",
            FieldSelector::parse,
            "The fields of a Struct or a Map to work on, such as `note,after.text`, or `*` for every string.");
    static final Setting<OnWait> ON_WAIT = SHARED.choice(
            "on.wait",
            "If an edit waits",
            OnWait.WARN,
            "What to do when an edit has to wait for recsep's sink, or may miss its line: `warn` once, or `fail` the record.");

    private SharedSettings() {}
}
