package io.recsep.connect.source.internal.follow;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.follow.LogOffset.TextFormat;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.content.ContentInspector;
import io.recsep.internal.lines.SeparatorRule;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How a slice of a followed file is read. A growing file cannot be inspected to its end, so the charset is chosen at its
 * first line, and once more at the first bytes that are not ASCII.
 *
 * @param verdict null if this slice did not have to be looked at
 */
record FollowedCharset(TextFormat reading, @Nullable Detection verdict) {
    private static final int ESCAPE = 0x1b;
    private static final int LONGEST_UNIT = 4;

    static FollowedCharset of(SourceSettings settings, @Nullable TextFormat stored, Slice slice) throws IOException {
        TextFormat sent = stored;
        if (stored != null && isOutdated(settings, stored)) {
            TextFormat now = atStart(settings, slice.head()).unproven();
            sent = new TextFormat(now.encoding(), stored.bomLength(), now.provisional(), now.rule(), now.settings());
        }
        return sent != null && (!sent.provisional() || isAscii(slice.bytes(), slice.start(), slice.bytes().length))
                ? new FollowedCharset(sent, null)
                : choose(settings, sent, Arrays.copyOfRange(slice.bytes(), slice.start(), slice.bytes().length));
    }

    static FollowedCharset atStart(SourceSettings settings, byte[] head) throws IOException {
        return choose(settings, null, head);
    }

    /** Until a byte proves it, a guess is not stored: it may rest on half a character. */
    TextFormat unproven() {
        return reading.provisional()
                ? new TextFormat(Encoding.utf8(), reading.bomLength(), true, reading.rule(), reading.settings())
                : reading;
    }

    boolean isSkippedAsBinary(SourceSettings settings) {
        return verdict != null && verdict.binary() && settings.onBinary == OnBinary.SKIP;
    }

    /** An offset of version 1 does not name its settings, so it stands unless the present ones contradict it. */
    private static boolean isOutdated(SourceSettings settings, TextFormat stored) {
        if (stored.settings() != 0) {
            return stored.settings() != digest(settings);
        }
        return settings.charset.declared() != null
                || (settings.rule.kind() == SeparatorRule.RuleType.DOMINANT) == settings.rule.equals(stored.rule())
                || (settings.rule.kind() == SeparatorRule.RuleType.DOMINANT
                        && stored.rule().kind() == SeparatorRule.RuleType.AUTO);
    }

    private static long digest(SourceSettings settings) {
        return Digests.of(
                settings.rule.spelling(),
                settings.rule.quote(),
                String.valueOf(settings.charset.declared()),
                settings.charset.candidates(),
                settings.charset.fallback());
    }

    private static FollowedCharset choose(SourceSettings settings, @Nullable TextFormat sent, byte[] text)
            throws IOException {
        int settled = settings.rule.expectsControls() ? text.length : Fingerprint.settledLength(text);
        ContentInspector inspector =
                inspect(settings, text, text.length - settled < LONGEST_UNIT ? text.length : settled);
        if (inspector.detection().binary() && settled < text.length && text.length - settled < LONGEST_UNIT) {
            inspector = inspect(settings, text, settled);
        }
        Detection verdict = inspector.detection();
        Encoding encoding = Encoding.of(verdict.charset());
        boolean open = verdict.basis() != Detection.Basis.DECLARED && verdict.basis() != Detection.Basis.BOM;
        boolean likeAscii = encoding.unit() == 1 && !encoding.isEbcdic();
        if (sent != null) {
            return likeAscii
                    ? new FollowedCharset(
                            new TextFormat(encoding, sent.bomLength(), true, sent.rule(), sent.settings()), verdict)
                    : new FollowedCharset(sent, null);
        }
        inspector.countEndings(Long.MAX_VALUE);
        return new FollowedCharset(
                new TextFormat(encoding, verdict.bomLength(), open && likeAscii, inspector.rule(), digest(settings)),
                verdict);
    }

    static boolean isAscii(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at++) {
            if (bytes[at] < 0 || (bytes[at] == ESCAPE && at + 1 < to && bytes[at + 1] == '$')) {
                return false;
            }
        }
        return true;
    }

    /** Detects the charset from the text's first {@code length} bytes. */
    private static ContentInspector inspect(SourceSettings settings, byte[] text, int length) throws IOException {
        ContentInspector inspector = settings.inspector(() -> new ByteArrayInputStream(text), false);
        inspector.detectCharset(length);
        return inspector;
    }
}
