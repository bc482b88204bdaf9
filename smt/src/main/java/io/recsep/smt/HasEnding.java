package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.RecordEndings;
import io.recsep.internal.format.Tags;
import io.recsep.internal.scan.Rule;
import io.recsep.smt.internal.ConnectRecords;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;

/** Holds for a line with one of some endings, and for a block that has such a line. */
public final class HasEnding<R extends ConnectRecord<R>> extends LinePredicate<R> {
    private List<Separator> endings = List.of();

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Ending")
                .text(
                        Settings.RECSEP,
                        ConfigDef.NO_DEFAULT_VALUE,
                        "Line endings",
                        "A separator, `none` for a line without an ending, or a list such as `cr,crlf`.",
                        HasEnding::endings)
                .build();
    }

    @Override
    public void configure(Map<String, ?> settings) {
        endings = new Settings(config(), settings).text(Settings.RECSEP, HasEnding::endings);
    }

    @Override
    boolean holds(R record) throws IOException {
        Tags tags = ConnectRecords.tags(record.headers());
        // A line's tag answers by itself, whatever the value has been turned into.
        boolean text = tags.lines > 0 || record.value() instanceof CharSequence || record.value() instanceof byte[];
        return RecordEndings.hasEnding(text ? ConnectRecords.read(record) : new LineRecord(tags, ""), endings);
    }

    private static List<Separator> endings(String spelling) {
        List<String> named = new ArrayList<>(List.of(spelling.split(",", -1)));
        List<Separator> endings = new ArrayList<>();
        if (named.removeIf(name -> name.strip().equalsIgnoreCase(Separator.NONE.tag()))) {
            endings.add(Separator.NONE);
        }
        if (!named.isEmpty()) {
            Rule rule = Rule.parse(String.join(",", named));
            if (rule.kind() != Rule.Kind.LIST) {
                throw new IllegalArgumentException("give a separator, none, or a list such as cr,crlf, and not a rule");
            }
            endings.addAll(rule.separators());
        }
        return endings;
    }
}
