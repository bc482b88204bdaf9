package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.internal.edit.Step;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.RecordEditor;
import io.recsep.internal.format.RecordEndings;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the ending, and the BOM, back into the value, so that any sink that concatenates values rebuilds the file. */
public final class RestoreEnding<R extends ConnectRecord<R>> extends LineTransform<R> {
    private static final Logger LOG = LoggerFactory.getLogger(RestoreEnding.class);
    private static final String ORIGINAL = "original";

    private @Nullable RecordEditor setEnding;
    private boolean warned;

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Ending")
                .text(
                        Settings.RECSEP,
                        ORIGINAL,
                        "Line ending",
                        "The ending to put back: `original`, a name such as `lf` or `crlf`, or a literal such as `~\\n`.",
                        RestoreEnding::ending)
                .build();
    }

    @Override
    public void configure(Map<String, ?> settings) {
        setEnding = new Settings(config(), settings)
                .text(Settings.RECSEP, RestoreEnding::ending)
                .map(ending -> new RecordEditor(new Step.SetEnding(ending)))
                .orElse(null);
    }

    @Override
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        LineRecord ended = setEnding == null ? record : setEnding.apply(record, key);
        if (ended.tags().hasWaitingEdit() && !warned) {
            warned = true;
            LOG.warn("An edit before RestoreEnding needs memory (a limit, a range, a long line), so values do not show"
                    + " it and only recsep's own sink makes it; for other sinks use limit=0");
        }
        return RecordEndings.inline(ended);
    }

    private static Optional<Separator> ending(String spelling) {
        return spelling.strip().equalsIgnoreCase(ORIGINAL) ? Optional.empty() : Optional.of(Separator.parse(spelling));
    }
}
