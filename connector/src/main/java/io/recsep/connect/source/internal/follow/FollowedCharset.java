package io.recsep.connect.source.internal.follow;

import io.recsep.Warning;
import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.follow.LogOffset.TextFormat;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.content.ContentInspector;
import io.recsep.internal.lines.ResolvedRule;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.Keep;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the charset and the rule for a slice. A growing file cannot be inspected to its end, so the charset is
 * detected at its first line, and once more at the first bytes that are not ASCII. After that, {@link
 * CharsetWatch} looks for text in another.
 *
 * @param detection null if nothing was detected from this slice
 * @param inspection null unless it was of the generation's first bytes
 */
record FollowedCharset(
        TextFormat format,
        @Nullable Detection detection,
        @Nullable ContentInspector inspection) {
    private static final int ESCAPE = 0x1b;
    private static final int LONGEST_UNIT = 4;

    static FollowedCharset of(SourceSettings settings, @Nullable TextFormat stored, Slice slice) throws IOException {
        TextFormat previous = stored;
        if (stored != null && isOutdated(settings, stored)) {
            TextFormat now = choose(settings, null, slice.head()).formatToStore();
            // The head may be too short to show again what the first records showed about fixed:N.
            boolean sameLength = settings.rule.length() > 0
                    && settings.rule.length() == stored.rule().length();
            previous = new TextFormat(
                    now.encoding(),
                    stored.bomLength(),
                    now.provisional(),
                    now.rule(),
                    now.keep(),
                    now.settingsDigest());
            previous = sameLength ? previous.withRecordsOf(stored) : previous;
        } else if (stored != null && hasSentOneFixedRecord(settings, stored, slice)) {
            previous =
                    stored.withRecordsOf(choose(settings, null, slice.bytes()).format());
        }
        return previous != null
                        && (!previous.provisional() || isAscii(slice.bytes(), slice.start(), slice.bytes().length))
                ? new FollowedCharset(previous, null, null)
                : choose(settings, previous, Arrays.copyOfRange(slice.bytes(), slice.start(), slice.bytes().length));
    }

    static FollowedCharset atStart(SourceSettings settings, LogFile file, long origin) throws IOException {
        int length = Math.max(Fingerprint.HEAD_BYTES, ResolvedRule.headBytes(settings.rule));
        return choose(settings, null, file.start(origin, length));
    }

    /** Stores a provisional charset as UTF-8, since the guess may rest on half a character that is not sent yet. */
    TextFormat formatToStore() {
        return format.provisional() ? format.withEncoding(Encoding.utf8(), true) : format;
    }

    /** Under {@code fixed:N}, one record does not show yet whether line breaks follow the records. */
    boolean awaitsRule() {
        return inspection != null
                && format.rule().kind() == SeparatorRule.RuleType.FIXED
                && !inspection.isRuleCertain();
    }

    List<Warning> doubts() {
        return inspection == null ? List.of() : SourceContext.doubtsOf(inspection);
    }

    boolean isSkippedAsBinary(SourceSettings settings) {
        return detection != null && detection.binary() && settings.onBinary == OnBinary.SKIP;
    }

    /** A first record that went after a timeout has not shown whether line breaks follow the records. */
    private static boolean hasSentOneFixedRecord(SourceSettings settings, TextFormat stored, Slice slice) {
        return stored.rule().length() > 0
                && stored.rule().equals(settings.rule)
                && slice.base() == 0
                && slice.start() == stored.bomLength() + stored.rule().length();
    }

    /** An offset of version 1 does not name its settings, so it stands unless the present ones contradict it. */
    private static boolean isOutdated(SourceSettings settings, TextFormat stored) {
        if (stored.settingsDigest() != 0) {
            return stored.settingsDigest() != digest(settings);
        }
        return settings.charset.declared() != null
                || (settings.rule.kind() == SeparatorRule.RuleType.DOMINANT) == settings.rule.equals(stored.rule())
                || (settings.rule.kind() == SeparatorRule.RuleType.DOMINANT
                        && stored.rule().kind() == SeparatorRule.RuleType.AUTO);
    }

    private static long digest(SourceSettings settings) {
        return Digests.of(
                settings.rule.format(),
                settings.ruleOptions(),
                String.valueOf(settings.charset.declared()),
                settings.charset.candidates(),
                settings.charset.fallback());
    }

    private static FollowedCharset choose(SourceSettings settings, @Nullable TextFormat previous, byte[] text)
            throws IOException {
        int textLength = settings.rule.expectsControls() ? text.length : Fingerprint.lengthBeforeZeros(text);
        ContentInspector inspector =
                inspect(settings, text, text.length - textLength < LONGEST_UNIT ? text.length : textLength);
        if (inspector.detection().binary() && textLength < text.length && text.length - textLength < LONGEST_UNIT) {
            inspector = inspect(settings, text, textLength);
        }
        Detection detection = inspector.detection();
        Encoding encoding = detection.encoding();
        boolean isDetected = detection.basis() != Detection.Basis.DECLARED && detection.basis() != Detection.Basis.BOM;
        boolean likeAscii = encoding.unit() == 1 && !encoding.isEbcdic();
        if (previous != null) {
            return likeAscii
                    ? new FollowedCharset(previous.withEncoding(encoding, true), detection, null)
                    : new FollowedCharset(previous, null, null);
        }
        inspector.countEndings(Long.MAX_VALUE);
        TextFormat format = new TextFormat(
                encoding,
                detection.bomLength(),
                isDetected && likeAscii,
                inspector.rule(),
                keep(inspector),
                digest(settings));
        return new FollowedCharset(format, detection, inspector);
    }

    /** Only what holds for every record: binary fields are in all fixed records, but a blob is in one line of a log. */
    private static Keep keep(ContentInspector inspector) {
        boolean isFixed = inspector.rule().kind() == SeparatorRule.RuleType.FIXED;
        boolean hasBinaryFields = isFixed && inspector.detection().charsetUnchangeable() != null;
        return Keep.of(inspector.whyEndingsMustStay() != null, hasBinaryFields);
    }

    static boolean isAscii(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at++) {
            if (bytes[at] < 0 || (bytes[at] == ESCAPE && at + 1 < to && bytes[at + 1] == '$')) {
                return false;
            }
        }
        return true;
    }

    static ContentInspector inspect(SourceSettings settings, byte[] text, int length) throws IOException {
        ContentInspector inspector = settings.inspector(() -> new ByteArrayInputStream(text), false);
        inspector.detectCharset(length);
        return inspector;
    }
}
