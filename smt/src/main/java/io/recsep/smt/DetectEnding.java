package io.recsep.smt;

import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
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
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Ending");
    private static final Setting<SeparatorRule> RECSEP = CONFIG.text(
            "recsep",
            "Endings to look for",
            "auto",
            DetectEnding::rule,
            "What counts as an ending: `auto`, `unicode`, `runs`, `paragraph`, a separator, or a list such as `lf,crlf`.");

    private SeparatorRule rule = SeparatorRule.AUTO;

    @Override
    public ConfigDef config() {
        return CONFIG.build();
    }

    @Override
    public void configure(Map<String, ?> given) {
        ConfigParser config = ConfigParser.forTransform(config(), given);
        rule = config.get(RECSEP);
        warnings.checkSeparators(config, RECSEP);
    }

    @Override
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        return RecordEndings.detect(record, rule);
    }

    private static SeparatorRule rule(String text) {
        SeparatorRule rule = SeparatorRule.parse(text);
        return switch (rule.kind()) {
            case DOMINANT, FIXED, EDI ->
                throw new IllegalArgumentException("this rule needs a whole file; give auto, a separator or a list");
            default -> rule;
        };
    }
}
