package io.recsep.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** A damaged archive is never mistaken for a shorter, valid one. */
class GzipInputTest {
    private final byte[] first = gzip("one\r\n".getBytes(UTF_8));
    private final byte[] both = join(first, gzip(new byte[0]), gzip("two\n".getBytes(UTF_8)));

    @Test
    void readsEveryMemberAndAllowsZeroPadding() throws IOException {
        assertThat(expand(both)).isEqualTo("one\r\ntwo\n");
        assertThat(expand(join(both, new byte[512]))).isEqualTo("one\r\ntwo\n");
    }

    @Test
    void skipsTheHeadersOptionalFields() throws IOException {
        byte[] head = Arrays.copyOf(first, 10);
        head[3] = 2 | 4 | 8 | 16;
        byte[] fields = {2, 0, 0, 0, 'n', 0, 'c', 0, 7, 7};
        assertThat(expand(join(head, fields, Arrays.copyOfRange(first, 10, first.length))))
                .isEqualTo("one\r\n");
    }

    @Test
    void aCutInsideAnyMemberIsTruncation() {
        byte[] two = join(first, first);
        for (int length = 1; length < two.length; length++) {
            byte[] cut = Arrays.copyOf(two, length);
            if (length != first.length) {
                assertThatThrownBy(() -> expand(cut))
                        .isInstanceOf(BadArchiveException.class)
                        .hasMessageContaining("truncated");
            }
        }
    }

    @Test
    void aWrongChecksumOrTrailingTextIsCorruption() {
        byte[] flipped = both.clone();
        flipped[flipped.length - 6] ^= 1;
        assertThatThrownBy(() -> expand(flipped)).hasMessageContaining("checksum");
        assertThatThrownBy(() -> expand(join(both, "more".getBytes(UTF_8)))).hasMessageContaining("corrupt");
    }

    @Test
    void expansionStopsAtTheLimit() throws IOException {
        byte[][] members = new byte[300][];
        Arrays.fill(members, gzip(new byte[1 << 20]));
        try (InputStream bomb = new GzipInput(new ByteArrayInputStream(join(members)), GzipInput.DEFAULT_MAX_RATIO);
                InputStream allowed = new GzipInput(new ByteArrayInputStream(join(members)), 2000)) {
            assertThatThrownBy(() -> bomb.transferTo(OutputStream.nullOutputStream()))
                    .hasMessageContaining("250 to 1");
            assertThat(allowed.transferTo(OutputStream.nullOutputStream())).isEqualTo(300L << 20);
        }
    }

    @Test
    void aGrowingArchiveGivesWhatWasFlushedAndResumesInsideItsMember() throws IOException {
        Growing file = new Growing();
        try (GzipInput in = GzipInput.growing(file, GzipInput.DEFAULT_MAX_RATIO);
                GZIPOutputStream out = new GZIPOutputStream(file.written, true)) {
            for (String line : new String[] {"one\n", "two\n"}) {
                out.write(line.getBytes(UTF_8));
                out.flush();
                assertThat(in.readAllBytes()).asString(UTF_8).isEqualTo(line);
                assertThat(in.isTruncated()).isTrue();
                assertThat(in.canResume()).isTrue();
            }
            out.finish();
            assertThat(in.readAllBytes()).isEmpty();
            assertThat(in.isTruncated()).isFalse();
            file.written.writeBytes(first);
            assertThat(in.readAllBytes()).asString(UTF_8).isEqualTo("one\r\n");
        }
    }

    @Test
    void aGrowingArchiveThatEndsAnywhereResumesOrSaysThatItCannot() throws IOException {
        byte[] two = join(first, first);
        for (int length = 1; length < two.length; length++) {
            Growing file = new Growing();
            try (GzipInput in = GzipInput.growing(file, GzipInput.DEFAULT_MAX_RATIO)) {
                file.written.write(two, 0, length);
                String before = new String(in.readAllBytes(), UTF_8);
                int inMember = length % first.length;
                boolean inHeaderOrTrailer = inMember > 0 && (inMember < 10 || inMember >= first.length - 8);
                assertThat("one\r\none\r\n").startsWith(before);
                assertThat(in.isTruncated()).as("cut at %d", length).isEqualTo(inMember > 0);
                assertThat(in.canResume()).as("cut at %d", length).isEqualTo(!inHeaderOrTrailer);

                file.written.write(two, length, two.length - length);
                assertThat(before + new String(in.readAllBytes(), UTF_8))
                        .as("cut at %d", length)
                        .isEqualTo(inHeaderOrTrailer ? before : "one\r\none\r\n");
            }
        }
    }

    @Test
    void aGrowingArchiveThatEndsInATrailerGivesAllOfThatMember() throws IOException {
        for (int lacking = 1; lacking <= 8; lacking++) {
            InputStream cut = new ByteArrayInputStream(first, 0, first.length - lacking);
            try (InputStream in = GzipInput.growing(cut, GzipInput.DEFAULT_MAX_RATIO)) {
                assertThat(in.readAllBytes()).asString(UTF_8).isEqualTo("one\r\n");
            }
        }
    }

    @Test
    void aGrowingArchiveIsStillCheckedForCorruption() throws IOException {
        byte[] flipped = first.clone();
        flipped[flipped.length - 6] ^= 1;
        try (InputStream in = GzipInput.growing(new ByteArrayInputStream(flipped), GzipInput.DEFAULT_MAX_RATIO)) {
            assertThatThrownBy(in::readAllBytes)
                    .isInstanceOf(BadArchiveException.class)
                    .hasMessageContaining("checksum");
        }
    }

    /** As a file does, it gives more after its end once more has been written. */
    private static final class Growing extends BulkInputStream {
        final ByteArrayOutputStream written = new ByteArrayOutputStream();
        private int position;

        @Override
        protected int readSome(byte[] bytes, int offset, int length) {
            int count = Math.min(length, written.size() - position);
            System.arraycopy(written.toByteArray(), position, bytes, offset, count);
            position += count;
            return count == 0 ? -1 : count;
        }
    }

    private static String expand(byte[] archive) throws IOException {
        try (InputStream in = new GzipInput(new ByteArrayInputStream(archive), GzipInput.DEFAULT_MAX_RATIO)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    private static byte[] gzip(byte[] content) {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(archive)) {
            out.write(content);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        return archive.toByteArray();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
