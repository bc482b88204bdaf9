package io.recsep.smt;

import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.DeferralReason;
import io.recsep.internal.record.edit.EditListener;
import io.recsep.internal.record.edit.EditWarning;
import io.recsep.internal.slip.SeparatorSlips;
import io.recsep.internal.util.Printable;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.errors.DataException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The warnings and errors of one transform or predicate. Each warning is logged once for a task. */
final class TransformWarnings implements EditListener {
    /** The values of {@code on.wait}. */
    enum OnWait {
        WARN,
        FAIL
    }

    private static final String HOW_TO_SKIP = ". To leave such records out and go on, set errors.tolerance=all";

    private final Logger log;
    private final String plugin;
    private final Set<Object> logged = new HashSet<>();
    private OnWait onWait = OnWait.WARN;
    private @Nullable ConnectRecord<?> record;

    TransformWarnings(Class<?> plugin) {
        this.log = LoggerFactory.getLogger(plugin);
        this.plugin = plugin.getName().substring(plugin.getPackageName().length() + 1);
    }

    String plugin() {
        return plugin;
    }

    void onWait(OnWait onWait) {
        this.onWait = onWait;
    }

    /** Says which record the next messages are about. */
    void about(ConnectRecord<?> record) {
        this.record = record;
    }

    @Override
    public void onDeferral(DeferralReason reason, RecordHeaders headers) throws EditFailedException {
        if (onWait == OnWait.FAIL) {
            throw new EditFailedException(
                    "at line %d the edit would wait for recsep's sink, since %s, and on.wait is fail; %s%s"
                            .formatted(headers.line, reason.cause, reason.advice, HOW_TO_SKIP));
        } else if (logged.add(DeferralReason.class)) {
            // This is about the config, and holds for every file, so it names none.
            log.warn(
                    "{} leaves an edit to recsep's sink, since {}. Other consumers get such records without the edit. To"
                            + " avoid that, {}; to forbid it, set on.wait=fail",
                    plugin,
                    reason.cause,
                    reason.advice);
        }
    }

    @Override
    public void onGuess(RecordHeaders headers) throws EditFailedException {
        if (onWait == OnWait.FAIL) {
            throw new EditFailedException(
                    "at line %d it would guess, since it cannot see the whole line as it is, and on.wait is fail; %s%s"
                            .formatted(headers.line, DeferralReason.PART.advice, HOW_TO_SKIP));
        }
    }

    @Override
    public void onPossibleMiss(EditWarning warning, RecordHeaders headers) throws EditFailedException {
        if (onWait == OnWait.FAIL) {
            throw new EditFailedException("at line %d the edit may miss its place, and on.wait is fail: %s"
                    .formatted(headers.line, warning.text));
        }
        onWarning(warning, headers);
    }

    @Override
    public void onWarning(EditWarning warning, RecordHeaders headers) {
        if (logged.add(warning)) {
            warn(headers.line == 0 ? "" : ", line " + headers.line, warning.text);
        }
    }

    void once(String warning) {
        if (logged.add(warning)) {
            warn("", warning);
        }
    }

    /** Warns if a setting's separator looks like a slip, such as a charset's name. Earlier releases took any. */
    void checkSeparators(ConfigParser config, Setting<?> setting) {
        String typed = config.properties().get(setting.name());
        SeparatorSlips.Advice advice = new SeparatorSlips.Advice(setting.name() + "=", "", "");
        String slip = typed == null ? null : SeparatorSlips.explainRule(typed, advice);
        if (slip != null && logged.add(slip)) {
            log.warn("{} takes {} literally, but {}", plugin, setting.name(), slip);
        }
    }

    /** Never a RetriableException, for which Connect 3 would drop the record without a word. */
    DataException failure(Exception cause) {
        String advice = cause instanceof EditFailedException failed && failed.isRunaway()
                ? ". With errors.tolerance=all, the record is left out and other files go on"
                : "";
        return new DataException(plugin + " failed on " + subject() + ": " + Printable.cause(cause) + advice, cause);
    }

    private void warn(String place, String warning) {
        log.warn("{} on {}{}: {}. This is said of the first such record only", plugin, subject(), place, warning);
    }

    /** Names the record by its key only if that is a file's path. Another producer's key may be private. */
    private String subject() {
        if (record == null) {
            return "a record";
        }
        Object key = record.key() instanceof byte[] bytes ? new String(bytes, StandardCharsets.UTF_8) : record.key();
        return key instanceof CharSequence && record.headers().lastWithName(RecordHeaders.FILE) != null
                ? Printable.quoted(key)
                : "a record of topic " + record.topic();
    }
}
