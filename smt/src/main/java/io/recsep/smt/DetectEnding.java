package io.recsep.smt;

import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.edit.RecordEndings;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** Moves a value's trailing ending into the {@code recsep.eol} header: the reverse of {@link RestoreEnding}. */
public final class DetectEnding<R extends ConnectRecord<R>> extends LineTransform<R> {
    private SeparatorRule rule = SeparatorRule.AUTO;

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Ending")
                .text(
                        Settings.RECSEP,
                        "auto",
                        "Endings to look for",
                        "What counts as an ending: `auto`, `unicode`, `runs`, `paragraph`, a separator, or a list such as `lf,crlf`.",
                        DetectEnding::rule)
                .build();
    }

    @Override
    public void configure(Map<String, ?> settings) {
        rule = new Settings(config(), settings).text(Settings.RECSEP, DetectEnding::rule);
    }

    @Override
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        return RecordEndings.detect(record, rule);
    }

    private static SeparatorRule rule(String spelling) {
        SeparatorRule rule = SeparatorRule.parse(spelling);
        if (rule.kind() == SeparatorRule.RuleType.DOMINANT || rule.kind() == SeparatorRule.RuleType.FIXED) {
            throw new IllegalArgumentException("this rule needs a whole file; give auto, a separator or a list");
        }
        return rule;
    }
}
