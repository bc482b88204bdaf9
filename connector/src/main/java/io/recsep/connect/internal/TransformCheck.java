package io.recsep.connect.internal;

import io.recsep.smt.DetectEnding;
import io.recsep.smt.DropLines;
import io.recsep.smt.HasEnding;
import io.recsep.smt.LineMatches;
import io.recsep.smt.ReplaceText;
import io.recsep.smt.RestoreEnding;
import io.recsep.smt.SetEnding;
import io.recsep.smt.Splice;
import io.recsep.smt.internal.ChainEntry;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Validates the recsep transforms and predicates in a connector's settings. Connect checks each of their settings by
 * itself and trimmed, so without this some mistakes show only when the task starts.
 */
public final class TransformCheck {
    private TransformCheck() {}

    /** Pins each mistake to the entry's {@code type}, since it may be about several settings. */
    public static void check(Map<String, String> properties, Reading reading) {
        ChainEntry.predicates(properties).forEach(entry -> configure(entry, reading));
        ChainEntry.transforms(properties).forEach(entry -> configure(entry, reading));
    }

    private static void configure(ChainEntry entry, Reading reading) {
        Configurable plugin = create(nameOf(entry));
        if (plugin == null) {
            return;
        }
        ConfigDef definition =
                plugin instanceof Transformation<?> transform ? transform.config() : ((Predicate<?>) plugin).config();
        if (definition.validate(given(entry)).stream()
                .anyMatch(value -> !value.errorMessages().isEmpty())) {
            return; // Connect reports these itself
        }
        try {
            plugin.configure(given(entry));
        } catch (ConfigException e) {
            reading.refuse(entry.prefix() + "type", String.valueOf(e.getMessage()));
        }
    }

    private static @Nullable Configurable create(String type) {
        return switch (type) {
            case "SetEnding", "SetEnding$Key", "SetEnding$Value" -> new SetEnding<SourceRecord>();
            case "ReplaceText", "ReplaceText$Key", "ReplaceText$Value" -> new ReplaceText<SourceRecord>();
            case "RestoreEnding" -> new RestoreEnding<SourceRecord>();
            case "DetectEnding" -> new DetectEnding<SourceRecord>();
            case "Splice" -> new Splice<SourceRecord>();
            case "DropLines" -> new DropLines<SourceRecord>();
            case "HasEnding" -> new HasEnding<SourceRecord>();
            case "LineMatches" -> new LineMatches<SourceRecord>();
            default -> null;
        };
    }

    /** The class's name without recsep's package, which Connect also takes. */
    private static String nameOf(ChainEntry entry) {
        return entry.type().replace("io.recsep.smt.", "");
    }

    /** The settings that are not null. */
    private static Map<String, String> given(ChainEntry entry) {
        Map<String, String> given = new HashMap<>(entry.settings());
        given.values().removeIf(Objects::isNull);
        return given;
    }
}
