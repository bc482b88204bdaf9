package io.recsep.smt;

import io.recsep.Separator;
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

    private static final String ON_UNTAGGED = "on.untagged";
    private static final String ORIGINAL = "original";

    private @Nullable RecordEditor setEnding;
    private Separator untagged = Separator.NONE;

    @Override
    public ConfigDef config() {
        return new Settings.Definition("Ending")
                .text(
                        Settings.RECSEP,
                        ORIGINAL,
                        "Line ending",
                        "The ending to put back: `original`, a name such as `lf` or `crlf`, or a literal such as `~\\n`.",
                        RestoreEnding::ending)
                .choice(
                        ON_UNTAGGED,
                        OnUntagged.PASS,
                        "Values without a tag",
                        "With `append`, every value that has no `recsep.eol` header gets the ending too, which for `original` is the platform's.")
                .onWait()
                .build(settings -> settings.text(Settings.RECSEP, RestoreEnding::ending)
                        .map(EditStep.ChangeEnding::new)
                        .orElse(null));
    }

    @Override
    public void configure(Map<String, ?> given) {
        Settings settings = new Settings(config(), given);
        warnings.onWait(settings.onWait());
        Optional<Separator> ending = settings.text(Settings.RECSEP, RestoreEnding::ending);
        setEnding = ending.map(other -> new RecordEditor(new EditStep.ChangeEnding(other), warnings))
                .orElse(null);
        boolean appends = settings.choice(ON_UNTAGGED, OnUntagged.class) == OnUntagged.APPEND;
        untagged = appends ? ending.orElse(Separator.platform()) : Separator.NONE;
    }

    @Override
    LineRecord transform(LineRecord record, @Nullable String key) throws IOException {
        if (record.headers().hasWaitingEdit()) {
            warnings.waits(DeferralReason.EARLIER_EDIT, record.headers());
        }
        boolean converts = RecordKind.of(record.headers()) != RecordKind.UNTAGGED;
        return RecordEndings.inline(setEnding != null && converts ? setEnding.apply(record, key) : record, untagged);
    }

    private static Optional<Separator> ending(String spelling) {
        return spelling.strip().equalsIgnoreCase(ORIGINAL) ? Optional.empty() : Optional.of(Separator.parse(spelling));
    }
}
