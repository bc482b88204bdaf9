package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.LineCondition;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** Holds for a line with one of some endings, and for a block that has such a line. */
public final class HasEnding<R extends ConnectRecord<R>> extends LinePredicate<R> {
    @Override
    public ConfigDef config() {
        return new Settings.Definition("Ending")
                .text(
                        Settings.RECSEP,
                        ConfigDef.NO_DEFAULT_VALUE,
                        "Line endings",
                        "A separator, `none` for a line without an ending, or a list such as `cr,crlf`.",
                        HasEnding::endings)
                .predicate()
                .build();
    }

    @Override
    LineCondition condition(Settings settings) {
        return new LineCondition.EndsIn(settings.text(Settings.RECSEP, HasEnding::endings));
    }

    /** A line's tag answers by itself, whatever the value has been turned into. */
    @Override
    @Nullable
    String withoutFields(RecordHeaders headers) {
        if (headers.lines > 0) {
            throw new MalformedRecordException(FieldSelector.NOT_SET);
        } else if (headers.eol == null) {
            warnings.once(FieldSelector.NOT_SET);
            return null;
        }
        return "a line";
    }

    private static List<Separator> endings(String spelling) {
        List<String> named = new ArrayList<>(List.of(spelling.split(",", -1)));
        List<Separator> endings = new ArrayList<>();
        if (named.removeIf(name -> name.strip().equalsIgnoreCase(Separator.NONE.tag()))) {
            endings.add(Separator.NONE);
        }
        if (!named.isEmpty()) {
            SeparatorRule rule = SeparatorRule.parse(String.join(",", named));
            if (rule.kind() != SeparatorRule.RuleType.LIST) {
                throw new IllegalArgumentException("give a separator, none, or a list such as cr,crlf, and not a rule");
            }
            endings.addAll(rule.separators());
        }
        return endings;
    }
}
