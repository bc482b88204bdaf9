package io.recsep.smt;

import io.recsep.Separator;
import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.EditConfigDef;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordKind;
import io.recsep.internal.record.edit.DeferralReason;
import io.recsep.internal.record.edit.RecordEditor;
import io.recsep.internal.record.edit.RecordEndings;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.jspecify.annotations.Nullable;

/** Puts the ending, and the BOM, back into the value, so that any sink that concatenates values rebuilds the file. */
public final class RestoreEnding<R extends ConnectRecord<R>> extends LineTransform<R> {
    private enum OnUntagged {
        PASS,
        APPEND
    }

    private static final String ORIGINAL = "original";
    private static final ConfigBuilder CONFIG = ConfigBuilder.forTransform("Ending");
    private static final Setting<Optional<Separator>> RECSEP = CONFIG.text(
            "recsep",
            "Line ending",
            ORIGINAL,
            text -> text.strip().equalsIgnoreCase(ORIGINAL) ? Optional.empty() : Optional.of(Separator.parse(text)),
            "The ending to put back: `original`, a name such as `lf` or `crlf`, or a literal such as `~\\n`.");
    private static final Setting<OnUntagged> ON_UNTAGGED = CONFIG.choice(
            "on.untagged",
            "Values without a tag",
            OnUntagged.PASS,
            "With `append`, every value that has no `recsep.eol` header gets the ending too, which for `original` is the platform's.");

    private @Nullable RecordEditor setEnding;
    private Separator untagged = Separator.NONE;

    @Override
    public ConfigDef config() {
        return new EditConfigDef(
                CONFIG.build(SharedSettings.ON_WAIT),
                config -> config.get(RECSEP).map(EditStep.ChangeEnding::new).orElse(null));
    }

    @Override
    public void configure(Map<String, ?> given) {
        ConfigParser config = ConfigParser.forTransform(config(), given);
        warnings.onWait(config.get(SharedSettings.ON_WAIT));
        Optional<Separator> ending = config.get(RECSEP);
        if (ending.isPresent()) {
            warnings.checkSeparators(config, RECSEP);
        }
        setEnding = ending.map(other -> new RecordEditor(new EditStep.ChangeEnding(other), warnings))
                .orElse(null);
        boolean appends = config.get(ON_UNTAGGED) == OnUntagged.APPEND;
        untagged = appends ? ending.orElse(Separator.platform()) : Separator.NONE;
    }

    @Override
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        if (record.headers().hasDeferredEdit()) {
            warnings.onDeferral(DeferralReason.EARLIER_EDIT, record.headers());
        }
        boolean converts = RecordKind.of(record.headers()) != RecordKind.UNTAGGED;
        return RecordEndings.inline(setEnding != null && converts ? setEnding.apply(record, key) : record, untagged);
    }
}
