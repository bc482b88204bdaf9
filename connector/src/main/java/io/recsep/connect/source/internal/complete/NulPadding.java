package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.content.Compression;
import io.recsep.internal.content.ContentInspector;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** Detects a file that was created at its full size and is still being filled, as Windows and SMB clients do. */
final class NulPadding {
    private static final int HEAD_BYTES = 8192;

    /** One NUL can be a separator or an empty cell. */
    private static final int LEAST_NULS = 2;

    /** No finished gzip file ends in this many zero bytes, not even an empty one. */
    private static final int TAIL_BYTES = 16;

    private NulPadding() {}

    /** Reads only the file's two ends. Binary files never count, since a finished tar, for one, ends in zeros. */
    static boolean isIn(OpenInput input, SourceSettings settings) throws IOException {
        byte[] tail =
                input.from(Math.max(0, input.attributes().size() - TAIL_BYTES)).readNBytes(TAIL_BYTES);
        int zeros = tail.length - lengthWithoutZeros(tail);
        if (zeros < LEAST_NULS) {
            return false;
        }
        byte[] head = input.from(0).readNBytes(HEAD_BYTES);
        if (Compression.detect(head) != Compression.NONE) {
            return settings.expandsGzip && zeros == TAIL_BYTES;
        }
        // With its padding, a short text would be taken for binary.
        CharsetDetector detector = new CharsetDetector(settings.charset, settings.rule.expectsControls());
        Detection detection = new ContentInspector(() -> new ByteArrayInputStream(head), 0, detector, settings.rule)
                .detectCharset(lengthWithoutZeros(head));
        return !detection.binary() && zeros >= LEAST_NULS * detection.encoding().unit();
    }

    private static int lengthWithoutZeros(byte[] bytes) {
        int length = bytes.length;
        while (length > 0 && bytes[length - 1] == 0) {
            length--;
        }
        return length;
    }
}
