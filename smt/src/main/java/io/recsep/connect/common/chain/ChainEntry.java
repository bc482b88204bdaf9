package io.recsep.connect.common.chain;

import io.recsep.smt.DetectEnding;
import io.recsep.smt.DropLines;
import io.recsep.smt.HasEnding;
import io.recsep.smt.LineMatches;
import io.recsep.smt.ReplaceText;
import io.recsep.smt.RestoreEnding;
import io.recsep.smt.SetEnding;
import io.recsep.smt.Splice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * One transform or predicate in a connector's settings.
 *
 * @param settings the connector's settings that start with the prefix, which is taken off. They include Connect's own,
 *     such as {@code type}.
 */
public record ChainEntry(String alias, String prefix, SortedMap<String, String> settings) {
    public static List<ChainEntry> transforms(Map<String, String> connector) {
        return listed("transforms", connector);
    }

    public static List<ChainEntry> predicates(Map<String, String> connector) {
        return listed("predicates", connector);
    }

    public String type() {
        return word("type");
    }

    /** A setting without spaces around it, or the empty string if it is not set. */
    public String word(String name) {
        return Objects.toString(settings.get(name), "").strip();
    }

    /** The settings that are not null. */
    public Map<String, String> given() {
        Map<String, String> given = new HashMap<>(settings);
        given.values().removeIf(Objects::isNull);
        return given;
    }

    /** Returns a new transform or predicate of this type, or null if it is not recsep's. Connect also takes a simple name. */
    public @Nullable Configurable create() {
        return switch (type().replace("io.recsep.smt.", "")) {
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

    private static List<ChainEntry> listed(String list, Map<String, String> connector) {
        List<ChainEntry> entries = new ArrayList<>();
        for (String alias : Objects.toString(connector.get(list), "").split(",", -1)) {
            String prefix = list + "." + alias.strip() + ".";
            SortedMap<String, String> settings = new TreeMap<>();
            connector.forEach((key, value) -> {
                if (key.startsWith(prefix)) {
                    settings.put(key.substring(prefix.length()), value);
                }
            });
            if (!alias.isBlank()) {
                entries.add(new ChainEntry(alias.strip(), prefix, settings));
            }
        }
        return entries;
    }
}
