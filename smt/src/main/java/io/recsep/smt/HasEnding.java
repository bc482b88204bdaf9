package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.LineCondition;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** True for a line that has one of the given endings, and for a block that holds such a line. */
public final class HasEnding<R extends ConnectRecord<R>> extends LinePredicate<R> {
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Ending");
    private static final Setting<List<Separator>> RECSEP = CONFIG.text(
            "recsep",
            "Line endings",
            ConfigDef.NO_DEFAULT_VALUE,
            HasEnding::endings,
            "A separator, `none` for a line without an ending, or a list such as `cr,crlf`.");

    @Override
    public ConfigDef config() {
        return withSharedSettings(CONFIG);
    }

    @Override
    LineCondition condition(ConfigParser config) {
        List<Separator> endings = config.get(RECSEP);
        warnings.checkSeparators(config, RECSEP);
        return new LineCondition.EndsIn(endings);
    }

    /** Only {@code recsep.eol} matters for a single line, so any text can stand in for its value. */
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

    private static List<Separator> endings(String text) {
        List<String> named = new ArrayList<>(List.of(text.split(",", -1)));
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
